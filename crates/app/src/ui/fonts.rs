//! The typefaces of the drawing, and the icons, as egui's font families.

use egui::{FontData, FontDefinitions, FontFamily};
use proofwire_diagram::text::{Font, Typeface};
use std::sync::{Arc, LazyLock};

pub(super) static ICONS: LazyLock<FontFamily> = LazyLock::new(|| FontFamily::Name("icons".into()));
static BOLD: LazyLock<FontFamily> = LazyLock::new(|| FontFamily::Name("bold".into()));

pub(crate) fn family(font: Font) -> FontFamily {
    match font {
        Font::Regular => FontFamily::Proportional,
        Font::Bold => BOLD.clone(),
        Font::Mono => FontFamily::Monospace,
    }
}

pub(super) fn definitions() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    // egui's own fonts stay for their emoji.
    let last_resort = fonts.families[&FontFamily::Proportional].clone();
    for typeface in Typeface::ALL {
        let mut data = FontData::from_owned(without_ligatures(typeface.data()));
        // Hinted text changes its shape as the canvas zooms, and each new size costs a pause.
        data.tweak.hinting = Some(false);
        if let Some(weight) = typeface.weight() {
            data.tweak.coords.push(b"wght", weight);
        }
        fonts.font_data.insert(typeface.name().into(), Arc::new(data));
    }
    for font in Font::ALL {
        let own = font.typefaces().map(|typeface| typeface.name().to_owned());
        fonts.families.insert(family(font), [&own[..], &last_resort].concat());
    }
    let icons = FontData::from_static(egui_phosphor::Variant::Regular.font_bytes());
    fonts.font_data.insert("Phosphor".into(), Arc::new(icons));
    let chain = [&["Phosphor".to_owned()], &fonts.families[&FontFamily::Proportional][..]].concat();
    fonts.families.insert(ICONS.clone(), chain);
    fonts
}

/// To a prover `->` and `→` may differ, so text shows as it was typed. egui has no switch for
/// ligatures, so their table is hidden by renaming it in the directory at the start of the file.
fn without_ligatures(font: &[u8]) -> Vec<u8> {
    const DIRECTORY: usize = 12;
    const ENTRY: usize = 16;
    let mut font = font.to_vec();
    let tables = usize::from(u16::from_be_bytes([font[4], font[5]]));
    for entry in font[DIRECTORY..].chunks_exact_mut(ENTRY).take(tables) {
        if entry.starts_with(b"GSUB") {
            // The directory stays sorted.
            entry[..4].copy_from_slice(b"GSUC");
        }
    }
    font
}
