//! The main screens look as they do in `tests/pictures`.
//!
//! After a change that is meant to show, renew the pictures and look at them before you commit:
//!
//!     PROOFWIRE_RENEW_PICTURES=1 cargo test --workspace --test window pictures

use crate::{driver::Window, support::repository};
use egui::{Key, Theme, os::OperatingSystem};
use std::path::Path;
use tiny_skia::{IntSize, Pixmap};

/// Processors round differently, which may change a shade, or move an edge by a pixel here and there.
const SHADE_TOLERANCE: u8 = 12;
const MAX_DIFFERENT_PIXELS: usize = 20;

fn showing(strategy: &str, theme: Theme) -> Window {
    let mut window = Window::open(&[strategy.into()]);
    window.harness.set_size(egui::vec2(1280.0, 720.0));
    window.harness.ctx.set_theme(theme);
    window.harness.ctx.set_os(OperatingSystem::Nix);
    window.wait_for("Add induct");
    window.wait_for("No problems");
    window
}

fn different_pixels(ours: &Pixmap, theirs: &Pixmap) -> usize {
    if (ours.width(), ours.height()) != (theirs.width(), theirs.height()) {
        return ours.pixels().len();
    }
    let pairs = ours.data().chunks(4).zip(theirs.data().chunks(4));
    let differ = |a: &[u8], b: &[u8]| {
        a != b && a.iter().zip(b).any(|(a, b)| a.abs_diff(*b) > SHADE_TOLERANCE)
    };
    pairs.filter(|(a, b)| differ(a, b)).count()
}

fn assert_looks_like(name: &str, window: &mut Window) {
    window.harness.remove_cursor();
    window.settle();
    window.settle();
    let picture = window.picture();
    let size = IntSize::from_wh(picture.width() as u32, picture.height() as u32).unwrap();
    let found =
        Pixmap::from_vec(picture.pixels.iter().flat_map(|it| it.to_array()).collect(), size)
            .unwrap();
    let path = repository(&format!("tests/pictures/{name}.png"));
    let different = Pixmap::load_png(&path).map_or(usize::MAX, |it| different_pixels(&found, &it));
    if different <= MAX_DIFFERENT_PIXELS {
        return;
    }
    if std::env::var_os("PROOFWIRE_RENEW_PICTURES").is_some() {
        return found.save_png(path).unwrap();
    }
    let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.png"));
    found.save_png(&kept).unwrap();
    panic!(
        "{} differs from {}. If it should, run this test with PROOFWIRE_RENEW_PICTURES=1",
        kept.display(),
        path.display()
    );
}

#[test]
fn the_first_screen_and_the_export_dialog() {
    let mut window = showing("rippling", Theme::Light);
    assert_looks_like("editor", &mut window);
    window.chord(Key::E);
    assert_looks_like("export", &mut window);
}

#[test]
fn alternatives_and_the_start_page_in_the_dark() {
    let mut window = showing("auto", Theme::Dark);
    assert_looks_like("alternatives", &mut window);
    window.click("Go to the start page");
    assert_looks_like("start-page", &mut window);
}

#[test]
fn a_selected_box_and_a_search_for_a_tactic() {
    let mut window = showing("rippling", Theme::Dark);
    window.select(&["induct"]);
    window.click("Search tactics");
    window.write("fert");
    assert_looks_like("palette", &mut window);
}
