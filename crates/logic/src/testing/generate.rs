//! Random values of any type. The seed is fixed, so a run can be repeated.

use super::{
    landmarks::Landmarks,
    value::{Heap, Value, tag},
};
use crate::{
    kernel::{Shape, Sort, Type, Var},
    theory::Context,
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The elements of a container are kept this small, so that they are often equal.
const ELEMENT_SIZE: u32 = 3;

pub(super) struct Generator {
    rng: fastrand::Rng,
    layouts: FxHashMap<Type, Rc<Layout>>,
    /// Axioms may limit how many values an uninterpreted sort has. It is sure to have one.
    has_axioms: bool,
    /// Set only while a far sample is drawn.
    landmarks: Option<Landmarks>,
}

/// A type, and whether it may lead back to the datatype.
type Field = (Type, bool);

/// A datatype's constructors, by their positions.
struct Layout {
    fields: Vec<Vec<Field>>,
    growing: Vec<u32>,
    /// Those that make the lowest values.
    ending: Vec<u32>,
}

impl Generator {
    pub(super) fn new(context: &Context) -> Self {
        Self {
            rng: fastrand::Rng::with_seed(0),
            layouts: FxHashMap::default(),
            has_axioms: !context.axioms.is_empty(),
            landmarks: None,
        }
    }

    pub(super) fn restart(&mut self) {
        self.rng.seed(0);
    }

    /// A value for each variable, of a size up to `scale`. Some repeat on purpose.
    pub(super) fn sample(&mut self, heap: &mut Heap, vars: &[Var], scale: u32) -> Vec<Value> {
        let mut values = Vec::with_capacity(vars.len());
        for (index, var) in vars.iter().enumerate() {
            let other = self.rng.usize(..vars.len() + 2);
            let value = if other < index && vars[other].ty() == var.ty() {
                values[other]
            } else {
                let size = self.rng.u32(..=scale);
                self.value(heap, var.ty(), size)
            };
            values.push(value);
        }
        values
    }

    /// A sample in which some integers and sizes are near landmarks, or large.
    pub(super) fn far_sample(
        &mut self,
        heap: &mut Heap,
        vars: &[Var],
        landmarks: &Landmarks,
    ) -> Vec<Value> {
        self.landmarks = Some(landmarks.clone());
        let mut values = self.sample(heap, vars, ELEMENT_SIZE);
        for (value, var) in values.iter_mut().zip(vars) {
            if !var.ty().constructors().is_empty() && self.rng.bool() {
                let size = landmarks.size(&mut self.rng);
                *value = self.value(heap, var.ty(), size);
            }
        }
        self.landmarks = None;
        values
    }

    pub(super) fn value(&mut self, heap: &mut Heap, ty: Type, size: u32) -> Value {
        if let (Shape::Int, Some(landmarks)) = (ty.shape(), &self.landmarks)
            && self.rng.u8(..3) > 0
        {
            return heap.integer(&landmarks.integer(&mut self.rng));
        }
        match ty.shape() {
            Shape::Bool => Value::from(self.rng.bool()),
            Shape::Int if self.rng.u8(..6) == 0 => heap.int(-i64::from(size)),
            Shape::Int => heap.int(size.into()),
            Shape::Function(from, to) => {
                let mut node = vec![tag::TABLE, self.element(heap, *to, size)];
                for _ in 0..size.min(ELEMENT_SIZE) {
                    node.extend([self.element(heap, *from, size), self.element(heap, *to, size)]);
                }
                heap.make(&node)
            }
            Shape::Data(sort, _) if !sort.constructors().is_empty() => {
                self.data(heap, ty, *sort, size, size.min(ELEMENT_SIZE))
            }
            Shape::Data(..) if self.has_axioms => heap.int(0),
            Shape::Data(..) | Shape::Var(_) => heap.int(size.into()),
        }
    }

    fn element(&mut self, heap: &mut Heap, ty: Type, most: u32) -> Value {
        let size = self.rng.u32(..=most.min(ELEMENT_SIZE));
        self.value(heap, ty, size)
    }

    fn data(&mut self, heap: &mut Heap, ty: Type, sort: Sort, size: u32, elements: u32) -> Value {
        let layout = Rc::clone(self.layouts.entry(ty).or_insert_with(|| Layout::new(ty, sort)));
        let choices =
            if size == 0 || layout.growing.is_empty() { &layout.ending } else { &layout.growing };
        let constructor = choices[self.rng.usize(..choices.len())];
        let fields = &layout.fields[constructor as usize];
        let mut sharing = fields.iter().filter(|(_, recurses)| *recurses).count();
        let mut left = size.saturating_sub(1);
        let mut node = vec![constructor];
        for (field, recurses) in fields {
            node.push(match field.shape() {
                Shape::Data(sort, _) if *recurses => {
                    sharing -= 1;
                    let share = if sharing == 0 { left } else { self.rng.u32(..=left) };
                    left -= share;
                    self.data(heap, *field, *sort, share, elements)
                }
                _ if layout.growing.is_empty() => {
                    let size = self.rng.u32(..=size);
                    self.value(heap, *field, size)
                }
                _ => self.element(heap, *field, elements + u32::from(elements > 0)),
            });
        }
        heap.make(&node)
    }
}

impl Layout {
    fn new(ty: Type, sort: Sort) -> Rc<Self> {
        let mark = |field: Type| {
            (field, !field.constructors().is_empty() && reaches(field, sort, &mut Vec::new()))
        };
        let fields: Vec<Vec<_>> = (sort.constructors().iter())
            .map(|it| it.fields_at(ty).into_iter().map(mark).collect())
            .collect();
        let those = |test: &mut dyn FnMut(&[Field]) -> bool| -> Vec<u32> {
            (0..).zip(&fields).filter(|(_, it)| test(it)).map(|(position, _)| position).collect()
        };
        let growing = those(&mut |fields| fields.iter().any(|(_, recurses)| *recurses));
        let mut known = FxHashMap::default();
        // The kernel has made sure that there is a value of some height.
        let ending = (0..)
            .map(|height| {
                those(&mut |fields| {
                    fields.iter().all(|(ty, recurses)| !recurses || fits(*ty, height, &mut known))
                })
            })
            .find(|found| !found.is_empty())
            .unwrap_or_default();
        Rc::new(Self { fields, growing, ending })
    }
}

/// Whether a value of this type may hold one of that sort.
fn reaches(ty: Type, wanted: Sort, seen: &mut Vec<Sort>) -> bool {
    ty.any(&mut |part| match part.shape() {
        Shape::Data(sort, _) if *sort == wanted => true,
        Shape::Data(sort, _) if !seen.contains(sort) => {
            seen.push(*sort);
            let mut fields = sort.constructors().iter().flat_map(|it| it.fields());
            fields.any(|(_, field)| reaches(*field, wanted, seen))
        }
        _ => false,
    })
}

/// Whether the type has a value with at most `height` constructors on any path.
fn fits(ty: Type, height: u32, known: &mut FxHashMap<(Type, u32), bool>) -> bool {
    if ty.constructors().is_empty() || height == 0 {
        return ty.constructors().is_empty();
    }
    known.get(&(ty, height)).copied().unwrap_or_else(|| {
        let found = (ty.constructors().iter())
            .any(|it| it.fields_at(ty).into_iter().all(|field| fits(field, height - 1, known)));
        known.insert((ty, height), found);
        found
    })
}
