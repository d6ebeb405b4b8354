//! Reading Coq's output: a stream of XML elements with no root.

use proofwire_bridge::process::MAX_MESSAGE_BYTES;
use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};
use std::{
    io::{self, BufRead, Read},
    path::PathBuf,
};

const MAX_DEPTH: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Element {
    pub(super) name: String,
    /// The `val` attribute. No other is needed, which is why versions that move locations all read alike.
    pub(super) val: String,
    /// Of a `richpp`, all the text within, without its markup.
    pub(super) text: String,
    pub(super) children: Vec<Element>,
}

/// The answer to a call, with what Coq said on the way.
#[derive(Debug, Default)]
pub(super) struct Reply {
    pub(super) value: Element,
    /// Messages other than warnings and errors.
    pub(super) messages: Vec<String>,
    pub(super) libraries: Vec<PathBuf>,
}

impl Element {
    fn new(tag: &BytesStart<'_>) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let val = tag.try_get_attribute("val").ok().flatten().map(|it| text(&it.value));
        Self { name: text(tag.name().as_ref()), val: val.unwrap_or_default(), ..Self::default() }
    }

    /// The first element of this name, at any depth.
    pub(super) fn find(&self, name: &str) -> Option<&Self> {
        if self.name == name {
            Some(self)
        } else {
            self.children.iter().find_map(|it| it.find(name))
        }
    }

    pub(super) fn prose(&self) -> &str {
        self.find("richpp").map_or("", |it| &it.text)
    }
}

impl Reply {
    fn hear(&mut self, feedback: &Element) {
        let Some(content) = feedback.find("feedback_content") else { return };
        let level = content.find("message_level").map(|level| level.val.as_str());
        match (content.val.as_str(), level) {
            ("message", Some("info" | "notice")) => self.messages.push(content.prose().to_owned()),
            ("fileloaded", _) => {
                self.libraries.extend(content.children.last().map(|it| it.text.clone().into()))
            }
            _ => {}
        }
    }
}

/// Reads up to the end of the next `value`, or gives `None` at the end of the output.
pub(super) fn read_reply(output: &mut impl BufRead) -> io::Result<Option<Reply>> {
    let mut reader = Reader::from_reader(output.take(MAX_MESSAGE_BYTES));
    reader.config_mut().check_end_names = false;
    let (mut reply, mut open, mut buffer) = (Reply::default(), Vec::<Element>::new(), Vec::new());
    loop {
        buffer.clear();
        let in_prose = open.last().is_some_and(|it| it.name == "richpp");
        let mut write = |text: &str| {
            if let Some(element) = open.last_mut() {
                element.text += text;
            }
        };
        let closed = match reader.read_event_into(&mut buffer) {
            Ok(Event::Eof) | Err(_) if reader.get_ref().limit() == 0 => {
                let limit = MAX_MESSAGE_BYTES >> 20;
                return Err(io::Error::new(
                    io::ErrorKind::FileTooLarge,
                    format!("an answer is past the limit of {limit} MiB"),
                ));
            }
            Err(error) => return Err(io::Error::other(error)),
            Ok(Event::Eof) => return Ok(None),
            Ok(Event::Text(text)) => {
                write(&String::from_utf8_lossy(&text));
                None
            }
            Ok(Event::GeneralRef(name)) => {
                write(entity(&name));
                None
            }
            Ok(Event::End(tag)) if !in_prose || tag.name().as_ref() == b"richpp" => open.pop(),
            Ok(Event::Empty(tag)) if !in_prose => Some(Element::new(&tag)),
            Ok(Event::Start(_)) if open.len() > MAX_DEPTH => {
                return Err(io::Error::other("it nests too deep"));
            }
            Ok(Event::Start(tag)) if !in_prose => {
                open.push(Element::new(&tag));
                None
            }
            Ok(_) => None,
        };
        match (closed, open.last_mut()) {
            (Some(element), Some(parent)) => parent.children.push(element),
            (Some(value), None) if value.name == "value" => {
                return Ok(Some(Reply { value, ..reply }));
            }
            (Some(feedback), None) => reply.hear(&feedback),
            (None, _) => {}
        }
    }
}

fn entity(name: &[u8]) -> &'static str {
    match name {
        b"nbsp" => " ",
        b"lt" => "<",
        b"gt" => ">",
        b"amp" => "&",
        b"quot" => "\"",
        b"apos" => "'",
        _ => "\u{fffd}",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn failures_read_alike_wherever_a_version_puts_the_location() {
        let prose =
            "<richpp><_><pp>No&nbsp;<constr.variable>x</constr.variable>&lt;</pp></_></richpp>";
        let place =
            r#"<option val="some"><loc start="1" stop="2" line_nb="1" bol_pos="0"/></option>"#;
        let heard = format!(
            r#"<feedback object="state" route="0"><state_id val="2"/><feedback_content val="message"><message><message_level val="info"/>{place}{prose}</message></feedback_content></feedback>"#
        );
        let stream = format!(
            r#"{heard}<value val="fail" loc_s="1" loc_e="2"><state_id val="1"/>{prose}</value>{heard}<value val="fail"><state_id val="1"/>{place}{prose}</value>"#
        );
        let mut output = stream.as_bytes();
        for _ in 0..2 {
            let Reply { value, messages, .. } = read_reply(&mut output).unwrap().unwrap();
            assert_eq!((value.val.as_str(), value.prose()), ("fail", "No x<"));
            assert_eq!(messages, ["No x<"]);
        }
        assert!(read_reply(&mut output).unwrap().is_none());
    }
}
