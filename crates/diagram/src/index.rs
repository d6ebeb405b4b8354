//! Finding what lies in a rectangle without looking at everything.

use kurbo::Rect;
use rstar::{
    AABB, RTree,
    primitives::{GeomWithData, Rectangle},
};

type Item<T> = GeomWithData<Rectangle<[f64; 2]>, T>;

#[derive(Clone, Debug)]
pub(crate) struct Index<T>(RTree<Item<T>>);

impl<T: Copy> Index<T> {
    pub(crate) fn new(items: impl IntoIterator<Item = (Rect, T)>) -> Self {
        Self(RTree::bulk_load(items.into_iter().map(|(rect, value)| item(rect, value)).collect()))
    }

    pub(crate) fn insert(&mut self, rect: Rect, value: T) {
        self.0.insert(item(rect, value));
    }

    pub(crate) fn touching(&self, rect: Rect) -> impl Iterator<Item = (Rect, T)> {
        let envelope = AABB::from_corners([rect.x0, rect.y0], [rect.x1, rect.y1]);
        self.0.locate_in_envelope_intersecting(&envelope).map(|item| {
            let ([x0, y0], [x1, y1]) = (item.geom().lower(), item.geom().upper());
            (Rect::new(x0, y0, x1, y1), item.data)
        })
    }

    pub(crate) fn is_clear(&self, rect: Rect) -> bool {
        self.touching(rect).next().is_none()
    }
}

fn item<T>(rect: Rect, value: T) -> Item<T> {
    GeomWithData::new(Rectangle::from_corners([rect.x0, rect.y0], [rect.x1, rect.y1]), value)
}
