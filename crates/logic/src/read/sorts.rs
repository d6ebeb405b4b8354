//! Declaring sorts. The kernel never frees one, so those of an earlier reading are used again.

use super::{
    at,
    infer::{Inference, Unknowns},
};
use crate::{
    kernel::{ConstructorSpec, Head, Sort, define_datatypes},
    signature::Alias,
    syntax::{
        Read,
        ast::{Datatype, Name, TypeExpr, TypeParameters},
    },
    theory::Context,
};
use rustc_hash::FxHashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

/// Stands for all the declarations of types so far, which decide what the next one means.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Lineage(usize);

/// By what came before a declaration and its spelling: the lineage after it, and what it declares.
type Declared = FxHashMap<(Lineage, String), (Lineage, Vec<Sort>)>;

impl Context {
    pub(super) fn declare_sort(&mut self, name: &Name, arity: usize) -> Read<()> {
        let sorts = self.once(format!("sort {:?} {arity}", name.text), |_| {
            let sort = Sort::declare(&name.text, arity);
            sort.leave_uninterpreted();
            Ok(vec![sort])
        })?;
        self.signature.add_sort(name, sorts[0])
    }

    pub(super) fn declare_alias(
        &mut self,
        name: &Name,
        parameters: &[Name],
        meaning: &TypeExpr,
    ) -> Read<()> {
        let listed = TypeParameters::Listed(parameters.to_vec());
        let ty =
            Inference::new(&self.signature, &listed, Unknowns::AreErrors).resolve_type(meaning)?;
        let spelling =
            format!("alias {:?} {:?} {}", name.text, texts(parameters), type_spelling(meaning));
        self.once(spelling, |_| Ok(Vec::new()))?;
        self.signature.add_alias(name, Alias { arity: parameters.len(), meaning: ty })
    }

    pub(super) fn declare_datatypes(&mut self, group: &[Datatype]) -> Read<()> {
        let spelling = group.iter().map(datatype_spelling).collect();
        let sorts = self.once(spelling, |context| context.make_datatypes(group))?;
        for (datatype, sort) in group.iter().zip(sorts) {
            self.signature.add_sort(&datatype.name, sort)?;
            for ((name, fields), constructor) in
                datatype.constructors.iter().zip(sort.constructors())
            {
                self.signature.add_symbol(name, Head::Constructor(*constructor))?;
                for (index, (field, _)) in fields.iter().enumerate() {
                    self.signature.add_symbol(field, Head::Selector(*constructor, index))?;
                }
            }
        }
        Ok(())
    }

    /// What `make` gave when this declaration first followed these others, in any theory.
    fn once(
        &mut self,
        spelling: String,
        make: impl FnOnce(&mut Self) -> Read<Vec<Sort>>,
    ) -> Read<Vec<Sort>> {
        static DECLARED: LazyLock<Mutex<Declared>> = LazyLock::new(Mutex::default);
        let mut declared = DECLARED.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (self.lineage, spelling);
        if !declared.contains_key(&key) {
            let made = (Lineage(declared.len() + 1), make(self)?);
            declared.insert(key.clone(), made);
        }
        let (lineage, sorts) = declared[&key].clone();
        self.lineage = lineage;
        Ok(sorts)
    }

    fn make_datatypes(&mut self, group: &[Datatype]) -> Read<Vec<Sort>> {
        let mut sorts = Vec::new();
        for datatype in group {
            let sort = Sort::declare(&datatype.name.text, datatype.parameters.len());
            self.signature.add_sort(&datatype.name, sort)?;
            sorts.push(sort);
        }
        let mut specified = Vec::new();
        for (datatype, sort) in group.iter().zip(&sorts) {
            let parameters = TypeParameters::Listed(datatype.parameters.clone());
            let mut types = Inference::new(&self.signature, &parameters, Unknowns::AreErrors);
            let mut specs = Vec::new();
            for (name, fields) in &datatype.constructors {
                let fields = fields
                    .iter()
                    .map(|(field, ty)| Ok((field.text.clone(), types.resolve_type(ty)?)));
                let fields = fields.collect::<Read<_>>()?;
                specs.push(ConstructorSpec { name: name.text.clone(), fields });
            }
            specified.push((*sort, specs));
        }
        at(group.first().map_or(0, |it| it.name.at), define_datatypes(specified))?;
        // The fields needed the names. They are added for good by the caller, as on any reading.
        for datatype in group {
            self.signature.remove_sort(&datatype.name);
        }
        Ok(sorts)
    }
}

fn texts(names: &[Name]) -> Vec<&str> {
    names.iter().map(|name| name.text.as_str()).collect()
}

fn datatype_spelling(Datatype { name, parameters, constructors }: &Datatype) -> String {
    let mut spelling = format!("data {:?} {:?}", name.text, texts(parameters));
    for (constructor, fields) in constructors {
        spelling += &format!(" | {:?}", constructor.text);
        for (field, ty) in fields {
            spelling += &format!(" {:?} {}", field.text, type_spelling(ty));
        }
    }
    spelling
}

fn type_spelling(ty: &TypeExpr) -> String {
    match ty {
        TypeExpr::Named(name, args) => {
            format!("({:?}{})", name.text, args.iter().map(type_spelling).collect::<String>())
        }
        TypeExpr::Function(from, to) => {
            format!("({} -> {})", type_spelling(from), type_spelling(to))
        }
    }
}
