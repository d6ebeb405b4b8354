//! Datatypes: finite, freely generated and never empty.

use super::{
    Checked, Shape, Sort, Type, TypeMap, handle, require, shared_serial, types::SortDefinition,
};

handle!(Constructor, ConstructorData);

struct ConstructorData {
    serial: u64,
    spec: ConstructorSpec,
    result: Type,
}

/// A constructor's name, and its selectors with their types. The n-th parameter is type variable n.
pub(crate) struct ConstructorSpec {
    pub(crate) name: String,
    pub(crate) fields: Vec<(String, Type)>,
}

impl Constructor {
    pub(crate) fn name(self) -> &'static str {
        &self.0.spec.name
    }

    pub(crate) fn rank(self) -> u64 {
        self.0.serial
    }

    pub(crate) fn fields(self) -> &'static [(String, Type)] {
        &self.0.spec.fields
    }

    pub(crate) fn result(self) -> Type {
        self.0.result
    }

    /// The types of the fields where the constructor makes a `ty`.
    pub(crate) fn fields_at(self, ty: Type) -> Vec<Type> {
        let map = TypeMap::of(&ty.shape().parts().collect::<Vec<_>>());
        self.fields().iter().map(|(_, field)| map.apply(*field)).collect()
    }
}

impl Sort {
    /// Fixes a declared sort as one about which nothing is known but that it is not empty.
    pub(crate) fn leave_uninterpreted(self) {
        // It might hold anything, so no datatype may recurse through it.
        self.definition()
            .get_or_init(|| SortDefinition { constructors: Vec::new(), holds_functions: true });
    }
}

/// Gives declared sorts their constructors. They may use each other.
pub(crate) fn define_datatypes(group: Vec<(Sort, Vec<ConstructorSpec>)>) -> Checked<()> {
    let in_group = |sort: &Sort| group.iter().any(|(each, _)| each == sort);
    let fields = || {
        group.iter().flat_map(|(sort, specs)| {
            specs.iter().flat_map(|spec| &spec.fields).map(|(_, ty)| (*sort, *ty))
        })
    };
    for (index, (sort, _)) in group.iter().enumerate() {
        let is_new = sort.definition().get().is_none()
            && group[..index].iter().all(|(each, _)| each != sort);
        require(is_new, "a datatype is defined twice")?;
    }
    for (sort, field) in fields() {
        let is_stray = field.any(&mut |ty| match ty.shape() {
            Shape::Var(var) => *var as usize >= sort.arity(),
            Shape::Data(used, _) => used.definition().get().is_none() && !in_group(used),
            _ => false,
        });
        require(!is_stray, "a field uses a type that is neither defined nor a parameter")?;
    }
    let hides_function = |ty: Type, group_does: bool| match ty.shape() {
        Shape::Function(..) => true,
        Shape::Data(sort, _) => sort.definition().get().map_or(group_does, |it| it.holds_functions),
        _ => false,
    };
    let holds_functions = fields().any(|(_, field)| field.any(&mut |ty| hides_function(ty, false)));
    let recurses = |ty: Type| {
        ty.any(&mut |inner| matches!(inner.shape(), Shape::Data(sort, _) if in_group(sort)))
    };
    let through_function = |(_, field): (Sort, Type)| {
        field.any(&mut |ty| hides_function(ty, holds_functions) && ty.shape().parts().any(recurses))
    };
    require(!fields().any(through_function), "a datatype may not recurse through a function type")?;
    for (sort, _) in &group {
        let inhabited = Inhabitation { group: &group, trying: Vec::new() }
            .of_sort(*sort, vec![true; sort.arity()]);
        require(inhabited, "the datatype is empty: no constructor can make a first value")?;
    }
    for (sort, specs) in group {
        let result = Type::new(Shape::Data(
            sort,
            (0..sort.arity() as u32).map(|var| Type::new(Shape::Var(var))).collect(),
        ));
        let constructors = specs
            .into_iter()
            .map(|spec| {
                Constructor::leak(ConstructorData { serial: shared_serial(), spec, result })
            })
            .collect();
        sort.definition().get_or_init(|| SortDefinition { constructors, holds_functions });
    }
    Ok(())
}

/// Looks for a value of a sort, given which of its parameters have one.
struct Inhabitation<'a> {
    group: &'a [(Sort, Vec<ConstructorSpec>)],
    trying: Vec<(Sort, Vec<bool>)>,
}

impl Inhabitation<'_> {
    fn of_sort(&mut self, sort: Sort, parameters: Vec<bool>) -> bool {
        let specs: Vec<_> = match self.group.iter().find(|(each, _)| *each == sort) {
            Some((_, specs)) => specs.iter().collect(),
            None if parameters.iter().all(|it| *it) => return true,
            None => sort.constructors().iter().map(|constructor| &constructor.0.spec).collect(),
        };
        if self.trying.iter().any(|(each, given)| *each == sort && *given == parameters) {
            return false;
        }
        self.trying.push((sort, parameters.clone()));
        let found = specs
            .iter()
            .any(|spec| spec.fields.iter().all(|(_, ty)| self.of_type(*ty, &parameters)));
        self.trying.pop();
        found
    }

    fn of_type(&mut self, ty: Type, parameters: &[bool]) -> bool {
        match ty.shape() {
            Shape::Var(var) => parameters[*var as usize],
            Shape::Bool | Shape::Int => true,
            Shape::Function(_, result) => self.of_type(*result, parameters),
            Shape::Data(sort, args) => {
                let given = args.iter().map(|arg| self.of_type(*arg, parameters)).collect();
                self.of_sort(*sort, given)
            }
        }
    }
}
