//! egui's meshes as pixels, without a graphics card. It blends as egui's OpenGL painter does.

use crate::driver::Window;
use egui::{
    Color32, ColorImage, Pos2, Rect,
    epaint::{Primitive, Vertex},
};

impl Window {
    pub(crate) fn picture(&self) -> ColorImage {
        let ctx = &self.harness.ctx;
        let (screen, atlas) = (ctx.viewport_rect(), ctx.fonts(|fonts| fonts.image()));
        let size = [screen.width(), screen.height()].map(|side| side as usize);
        let mut picture = ColorImage::filled(size, Color32::BLACK);
        for clipped in ctx.tessellate(self.harness.output().shapes.clone(), 1.0) {
            let Primitive::Mesh(mesh) = clipped.primitive else {
                panic!("only meshes can be drawn")
            };
            assert_eq!(mesh.texture_id, Default::default(), "only the fonts' texture is known");
            for corners in mesh.indices.as_chunks::<3>().0 {
                let corners = corners.map(|index| mesh.vertices[index as usize]);
                fill(&mut picture, clipped.clip_rect.intersect(screen), corners, &atlas);
            }
        }
        picture
    }
}

/// A pixel belongs to the triangle that its centre is in, so neighbours neither overlap nor leave a gap.
fn fill(picture: &mut ColorImage, clip: Rect, mut corners: [Vertex; 3], atlas: &ColorImage) {
    corners.sort_by(|a, b| a.pos.y.total_cmp(&b.pos.y));
    let [top, middle, bottom] = corners.map(|corner| corner.pos);
    let area = |a: Pos2, b: Pos2, c: Pos2| (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    let whole = area(top, middle, bottom);
    if whole == 0.0 {
        return;
    }
    let pixels = |from: f32, to: f32| {
        (from - 0.5).ceil().max(0.0) as usize..(to - 0.5).ceil().max(0.0) as usize
    };
    let first = corners[0];
    let is_flat = corners.iter().all(|it| (it.color, it.uv) == (first.color, first.uv));
    let flat = is_flat.then(|| shade(corners, [1.0, 0.0, 0.0], atlas));
    for row in pixels(top.y.max(clip.min.y), bottom.y.min(clip.max.y)) {
        let y = row as f32 + 0.5;
        let edge = |a: Pos2, b: Pos2| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
        let long = edge(top, bottom);
        let short = if y < middle.y { edge(top, middle) } else { edge(middle, bottom) };
        let columns = pixels(long.min(short).max(clip.min.x), long.max(short).min(clip.max.x));
        let line = &mut picture.pixels[row * picture.size[0]..];
        match flat {
            _ if columns.is_empty() => {}
            Some(colour) if colour.is_opaque() => line[columns].fill(colour),
            _ => {
                for column in columns {
                    let colour = flat.unwrap_or_else(|| {
                        let at = Pos2::new(column as f32 + 0.5, y);
                        let areas = [
                            area(at, middle, bottom),
                            area(top, at, bottom),
                            area(top, middle, at),
                        ];
                        shade(corners, areas.map(|part| part / whole), atlas)
                    });
                    line[column] = line[column].blend(colour);
                }
            }
        }
    }
}

/// Glyphs lie on whole pixels, so the nearest texel is the exact one.
fn shade(corners: [Vertex; 3], weights: [f32; 3], atlas: &ColorImage) -> Color32 {
    let mixed = |of: &dyn Fn(&Vertex) -> f32| {
        of(&corners[0]) * weights[0] + of(&corners[1]) * weights[1] + of(&corners[2]) * weights[2]
    };
    let place = |share: f32, length: usize| ((share * length as f32) as usize).min(length - 1);
    let [width, height] = atlas.size;
    let texel = atlas[(place(mixed(&|it| it.uv.x), width), place(mixed(&|it| it.uv.y), height))];
    let [red, green, blue, alpha] = [0, 1, 2, 3].map(|channel| {
        (mixed(&|it| it.color[channel].into()) * f32::from(texel[channel]) / 255.0).round() as u8
    });
    Color32::from_rgba_premultiplied(red, green, blue, alpha)
}
