//! The Run menu.

use super::{Pace, Playback, worker::Worker};
use crate::{Editor, command::CommandSet, shell::Notice};
use egui::{Key, KeyboardShortcut, Modifiers};
use proofwire_runner::Trace;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RunCommand {
    Run,
    Step,
    Stop,
}

impl CommandSet for RunCommand {
    const TITLE: &'static str = "Run";
    const GROUPS: &'static [&'static [Self]] = &[&[Self::Run, Self::Step, Self::Stop]];

    fn label(self) -> &'static str {
        match self {
            Self::Run => "Run or pause",
            Self::Step => "Step",
            Self::Stop => "Stop",
        }
    }

    fn shortcut(self) -> Option<KeyboardShortcut> {
        Some(match self {
            Self::Run => KeyboardShortcut::new(Modifiers::NONE, Key::F5),
            Self::Step => KeyboardShortcut::new(Modifiers::NONE, Key::F10),
            Self::Stop => KeyboardShortcut::new(Modifiers::SHIFT, Key::F5),
        })
    }

    fn is_enabled(self, editor: &Editor) -> bool {
        editor.tab().is_some_and(|tab| {
            if self == Self::Stop {
                tab.debugger.run.is_some()
            } else {
                tab.problem.task().is_some()
            }
        })
    }

    fn perform(self, editor: &mut Editor, ctx: &egui::Context) {
        let Some(tab) = editor.tab_mut() else { return };
        let pace = match self {
            Self::Stop => return tab.debugger.run = None,
            Self::Run if tab.debugger.pause() => return,
            Self::Run => Pace::Running,
            Self::Step => Pace::OneStep,
        };
        match (&mut tab.debugger.run, tab.problem.task()) {
            (Some(run), _) if run.report.is_none() => run.pace = pace,
            (run, Some(task)) => {
                match Worker::start(tab.document.strategy().clone(), task, ctx.clone()) {
                    Ok(worker) => {
                        *run = Some(Playback {
                            worker,
                            trace: Trace::default(),
                            pace,
                            lying: Vec::new(),
                            gliding: None,
                            selected: None,
                            report: None,
                        })
                    }
                    Err(error) => editor
                        .outbox
                        .push(Notice::error(format!("cannot start the prover: {error}"))),
                }
            }
            _ => {}
        }
    }
}
