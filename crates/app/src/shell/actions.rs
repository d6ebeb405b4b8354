//! The one place where actions take effect.

use super::{Editor, dialogs::Dialog, tab::Tab};
use crate::{
    context::{Action, TabAction},
    document::Edit,
    files::FileCommand,
    messages::{Command, CommandSet, Notice, ViewCommand},
    source::SourceCommand,
    theorems::Problem,
    view::Aim,
};
use egui::ThemePreference;
use proofwire_formats::bundled::STRATEGIES;
use proofwire_runner::ProblemSource;

const ZOOM_STEP: f64 = 1.3;

impl Editor {
    /// What an action asks for in its turn is done before the next.
    pub(super) fn apply_actions(&mut self) {
        for action in self.shared.outbox.take() {
            self.shared.egui.request_repaint();
            self.apply(action);
            self.apply_actions();
        }
    }

    fn apply(&mut self, action: Action) {
        match (action, self.tabs.front_mut()) {
            (Action::Command(command), _) => self.perform(command),
            (Action::File(action), _) => {
                self.files.perform(action, &self.tabs.context(&self.shared))
            }
            (Action::Source(action), _) => {
                self.sources.perform(action, &self.tabs.context(&self.shared))
            }
            (Action::Tab(action), _) => self.change_tabs(action),
            (Action::Notice(notice), _) => self.notices.push(notice),
            (Action::SetRunPreferences(run), _) => self.shared.preferences.run = run,
            (Action::SetProvers(provers), _) => self.shared.preferences.provers = provers,
            (_, None) => {}
            (Action::Edit(edit), Some(tab)) => tab.edit(edit, &self.shared.outbox),
            (Action::Travel(direction), Some(tab)) => tab.travel(direction),
            (Action::Problem(action), Some(tab)) => tab.state.problem.perform(action),
            (Action::View(action), Some(Tab { state, .. })) => {
                state.view.perform(action, state.document.strategy())
            }
            (Action::Ask(ask), Some(Tab { state, canvas, .. })) => {
                canvas.ask(ask, &state.view, state.document.strategy())
            }
        }
    }

    fn change_tabs(&mut self, action: TabAction) {
        let tabs = &mut self.tabs;
        match action {
            TabAction::Add(id, strategy) => {
                let example =
                    || Problem::new(ProblemSource::Bundled(STRATEGIES[0].example.0), None);
                let problem = tabs.front().map_or_else(example, |tab| tab.state.problem.twin());
                tabs.active = Some(tabs.open.len());
                tabs.open.push(Tab::new(id, *strategy, problem));
            }
            TabAction::Replay(recording) if let Some(tab) = tabs.front_mut() => {
                tab.features.debugger.replay(*recording)
            }
            TabAction::Reload(id, strategy) if let Some(index) = tabs.index_of(id) => {
                tabs.open[index].edit(Edit::Replace("reload", strategy), &self.shared.outbox);
                self.files.mark_saved(id, tabs.open[index].state.document.revision());
            }
            TabAction::Tell(id, notice) => {
                self.notices.push_for(tabs.index_of(id).map(|_| id), notice)
            }
            TabAction::Raise(id) => tabs.active = tabs.index_of(id).or(tabs.active),
            TabAction::Remove(id) if let Some(index) = tabs.index_of(id) => tabs.remove(index),
            TabAction::Replay(_) | TabAction::Reload(..) | TabAction::Remove(_) => {}
        }
    }

    pub(super) fn allows(&self, command: Command) -> bool {
        if let Some(own) = SourceCommand::of(command) {
            return own.applies(&self.sources, &self.tabs.context(&self.shared));
        }
        use ViewCommand as V;
        match (FileCommand::of(command), V::of(command), self.tabs.front()) {
            (Some(own), ..) => own.applies(&self.files, &self.tabs.context(&self.shared)),
            (_, Some(V::Palette | V::StartPage | V::Help), _) => true,
            (_, Some(V::LightTheme | V::DarkTheme | V::SystemTheme), _) => true,
            (_, Some(V::NextTab | V::PreviousTab), _) => !self.tabs.open.is_empty(),
            (_, _, None) => false,
            (_, Some(_), _) => true,
            (_, _, Some(tab)) => {
                let cx = tab.state.context(&self.shared);
                tab.features.all().iter().any(|feature| feature.allows(command, &cx))
            }
        }
    }

    /// Why a command is not allowed.
    pub(super) fn obstacle(&self, command: Command) -> &'static str {
        let Some(tab) = self.tabs.front() else { return "Open a strategy first" };
        let cx = tab.state.context(&self.shared);
        let of_feature = tab.features.all().iter().find_map(|it| it.obstacle(command, &cx));
        let of_file = FileCommand::of(command).and_then(FileCommand::obstacle);
        of_feature.or(of_file).unwrap_or("There is nothing for it to act on")
    }

    fn perform(&mut self, command: Command) {
        if !self.allows(command) {
            let label = command.label.trim_end_matches('…');
            return self
                .notices
                .push(Notice::info(format!("`{label}`: {}", self.obstacle(command))));
        }
        if command == FileCommand::Save.into() && self.has_only_the_source_to_save() {
            self.perform(SourceCommand::Save.into());
        } else if let Some(own) = FileCommand::of(command) {
            own.perform(&mut self.files, &self.tabs.context(&self.shared));
        } else if let Some(own) = SourceCommand::of(command) {
            own.perform(&mut self.sources, &self.tabs.context(&self.shared));
        } else if let Some(own) = ViewCommand::of(command) {
            self.change_view(own);
        } else if let Some(tab) = self.tabs.front_mut() {
            let cx = tab.state.context(&self.shared);
            for feature in tab.features.all_mut() {
                if feature.allows(command, &cx) {
                    feature.perform(command, &cx);
                }
            }
        }
    }

    fn has_only_the_source_to_save(&self) -> bool {
        let cx = self.tabs.context(&self.shared);
        let standing = cx.front.and_then(|(id, _)| self.files.standing(id, &cx));
        standing.is_some_and(|(_, is_dirty)| !is_dirty)
            && SourceCommand::Save.applies(&self.sources, &cx)
    }

    fn change_view(&mut self, command: ViewCommand) {
        use ViewCommand as V;
        let (count, active, egui) = (self.tabs.open.len(), self.tabs.active, &self.shared.egui);
        match (command, self.tabs.front_mut().map(|tab| &mut tab.state.view)) {
            (V::Palette, _) => self.dialog = Some(Dialog::Palette(Default::default())),
            (V::Find, _) => self.dialog = Some(Dialog::Find(Default::default())),
            (V::Help, _) => self.dialog = Some(Dialog::Help),
            (V::Sidebar, _) if self.sources.hides_sidebar(egui) => {
                self.sources.hide();
                self.layout.shows_sidebar = true;
            }
            (V::Sidebar, _) => self.layout.shows_sidebar = !self.layout.shows_sidebar,
            (V::Minimap, _) => self.layout.shows_minimap = !self.layout.shows_minimap,
            (V::LightTheme, _) => egui.set_theme(ThemePreference::Light),
            (V::DarkTheme, _) => egui.set_theme(ThemePreference::Dark),
            (V::SystemTheme, _) => egui.set_theme(ThemePreference::System),
            (V::NextTab, _) => self.tabs.active = Some(active.map_or(0, |it| (it + 1) % count)),
            (V::PreviousTab, _) => {
                self.tabs.active = Some((active.unwrap_or(0) + count - 1) % count)
            }
            (V::StartPage, _) => self.tabs.active = None,
            (_, None) => {}
            (V::Fit, Some(view)) => view.aim = Some(Aim::GlideToFit),
            (V::ZoomIn, Some(view)) => view.zoom(|zoom| zoom * ZOOM_STEP),
            (V::ZoomOut, Some(view)) => view.zoom(|zoom| zoom / ZOOM_STEP),
            (V::ActualSize, Some(view)) => view.zoom(|_| 1.0),
        }
    }
}
