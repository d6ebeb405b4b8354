//! The JSON Schema in `docs/`, generated from the stored types by this module's test.

use super::stored::{File, MAX_COORDINATE, Point, Word};
use crate::keyed::Keyed;
use proofwire_core::{Choice, Code, GoalOrderKind, SearchOrderKind, When};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema, schema_for};
use serde_json::json;
use std::{borrow::Cow, collections::BTreeMap};

macro_rules! words {
    ($($kind:ident),+) => {
        $(impl JsonSchema for Word<$kind> {
            fn schema_name() -> Cow<'static, str> {
                stringify!($kind).trim_end_matches("Kind").into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!({"enum": $kind::ALL.iter().map(|each| each.word()).collect::<Vec<_>>()})
            }
        })+
    };
}

words!(Choice, SearchOrderKind, GoalOrderKind, When);

impl JsonSchema for Word<Code> {
    fn schema_name() -> Cow<'static, str> {
        "Code".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"description": "The code of a warning that the author has marked as intended.", "type": "string"})
    }
}

impl JsonSchema for Point {
    fn schema_name() -> Cow<'static, str> {
        "Point".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let coordinate =
            json!({"type": "number", "minimum": -MAX_COORDINATE, "maximum": MAX_COORDINATE});
        json_schema!({"description": "x, and y downwards.", "type": "array", "items": coordinate, "minItems": 2, "maxItems": 2})
    }
}

impl<T: JsonSchema> JsonSchema for Keyed<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        BTreeMap::<String, T>::schema_name()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        BTreeMap::<String, T>::json_schema(generator)
    }
}

pub(super) fn one_kind_of_box(schema: &mut Schema) {
    let identity = json!({"required": ["identity"], "properties": {"identity": {"const": true}}});
    schema.insert(
        "oneOf".into(),
        json!([{"required": ["tactic"]}, identity, {"required": ["graph"]}]),
    );
}

#[test]
fn the_published_schema_is_that_of_the_types() {
    let mut schema = schema_for!(File);
    schema.insert("title".into(), "Proofwire strategy (.pws)".into());
    let generated = serde_json::to_string_pretty(&schema).unwrap() + "\n";
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/pws.schema.json");
    if std::env::var_os("PROOFWIRE_WRITE_SCHEMA").is_some() {
        std::fs::write(path, &generated).unwrap();
    }
    let published = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        published == generated,
        "the schema is out of date: run this test with PROOFWIRE_WRITE_SCHEMA=1"
    );
}
