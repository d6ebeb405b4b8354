//! Making room for expanded boxes without changing any stored position.

use kurbo::{Point, Size};

/// A continuous, increasing map of each axis that stretches the span of each expanded box.
#[derive(Clone, Debug, Default)]
pub(crate) struct Warp {
    horizontal: Vec<Stretch>,
    vertical: Vec<Stretch>,
}

#[derive(Clone, Copy, Debug)]
struct Stretch {
    centre: f64,
    reach: f64,
    gain: f64,
}

impl Warp {
    pub(crate) fn stretch(&mut self, centre: Point, folded: Size, expanded: Size) {
        let axes = [
            (&mut self.horizontal, centre.x, folded.width, expanded.width),
            (&mut self.vertical, centre.y, folded.height, expanded.height),
        ];
        for (axis, centre, folded, expanded) in axes {
            let (reach, gain) = (folded / 2.0, (expanded - folded).max(0.0) / 2.0);
            // Boxes in one row or column share their room.
            match axis.iter_mut().find(|it| (it.centre - centre).abs() < 1.0) {
                Some(known) => known.gain = known.gain.max(gain),
                None => axis.push(Stretch { centre, reach, gain }),
            }
        }
    }

    pub(crate) fn apply(&self, stored: Point) -> Point {
        Point::new(forwards(&self.horizontal, stored.x), forwards(&self.vertical, stored.y))
    }

    pub(crate) fn invert(&self, drawn: Point) -> Point {
        Point::new(backwards(&self.horizontal, drawn.x), backwards(&self.vertical, drawn.y))
    }
}

fn forwards(axis: &[Stretch], value: f64) -> f64 {
    value
        + axis
            .iter()
            .map(|it| it.gain * ((value - it.centre) / it.reach).clamp(-1.0, 1.0))
            .sum::<f64>()
}

fn backwards(axis: &[Stretch], value: f64) -> f64 {
    let total: f64 = axis.iter().map(|it| it.gain).sum();
    let (mut low, mut high) = (value - total, value + total);
    while high - low > 0.01 {
        let middle = low.midpoint(high);
        if forwards(axis, middle) < value { low = middle } else { high = middle }
    }
    low.midpoint(high)
}
