//! The JSON record of a chat and its graph.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{Name, Time, counted_items, items, line, parse, rounded};
use crate::error::{Error, Result};
use crate::formats::Id;
use crate::formats::time::Clock;
use crate::graph::{Chat, Graph, Link, Message, Unit};
use crate::limits;

#[derive(Deserialize)]
struct Fields<'a> {
    #[serde(borrow)]
    messages: Option<&'a RawValue>,
    #[serde(borrow)]
    edus: Option<&'a RawValue>,
    #[serde(borrow)]
    relations: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with speaker and text")]
struct MessageIn {
    /// Naming the function makes the field required, though it may be null.
    #[serde(deserialize_with = "Name::deserialize")]
    speaker: Name,
    text: String,
    #[serde(default)]
    time: Time,
    message: Option<usize>,
    start: Option<usize>,
    conversation: Option<usize>,
    act: Option<String>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with x and y")]
struct LinkIn {
    x: usize,
    y: usize,
    #[serde(rename = "type")]
    relation: Option<String>,
    probability: Option<f32>,
}

fn messages(name: &str, items: &[MessageIn]) -> Result<Vec<Message>> {
    let mut clock = Clock::default();
    let message = |(at, item): (usize, &MessageIn)| {
        let time = item.time.seconds(&mut clock).map_err(|error| error.at(format_args!("{name}[{at}]")))?;
        Ok(Message { time, ..Message::new(&item.speaker.0, &item.text) })
    };
    items.iter().enumerate().map(message).collect()
}

/// The units as parts of `chat`'s messages, if each says truly where it lies.
fn placed(edus: &[MessageIn], chat: &Chat) -> Option<Vec<Unit>> {
    let unit = |edu: &MessageIn| {
        let (at, start) = (edu.message?, edu.start?);
        let message = chat.messages.get(at).filter(|message| message.speaker == edu.speaker.0)?;
        message
            .text
            .get(start..)?
            .starts_with(&edu.text)
            .then(|| Unit::new(at, start, start + edu.text.len()))
    };
    edus.iter().map(unit).collect()
}

/// The chat with its units, and the links that the record has if they are wanted.
pub fn read(record: &str, wants_links: bool) -> Result<(Chat, Vec<Link>)> {
    let fields: Fields = parse(record)?;
    let list = |name, array: Option<&RawValue>| {
        array.map(|array| counted_items::<MessageIn>(name, array, limits::CHAT_UNITS)).transpose()
    };
    let whole = list("messages", fields.messages)?
        .map(|items| Chat::from_messages(messages("messages", &items)?))
        .transpose()?;
    let chat = match (whole, list("edus", fields.edus)?) {
        (None, None) => return Err(Error::input("the record has neither \"messages\" nor \"edus\"")),
        (Some(chat), None) => chat,
        (whole, Some(edus)) => {
            let mut chat =
                match whole.and_then(|chat| Some(Chat { units: Some(placed(&edus, &chat)?), ..chat })) {
                    Some(chat) => chat,
                    None => Chat::from_units(messages("edus", &edus)?)?,
                };
            let mut numbers = HashMap::new();
            for (unit, edu) in chat.units.iter_mut().flatten().zip(&edus) {
                let next = numbers.len();
                unit.conversation = *numbers.entry(edu.conversation).or_insert(next);
            }
            chat.acts = edus.into_iter().map(|edu| edu.act).collect();
            chat
        }
    };
    let link = |link: LinkIn| Link {
        probability: link.probability.unwrap_or(1.0),
        ..Link::new(link.x, link.y, &link.relation.unwrap_or_default())
    };
    let links =
        fields.relations.filter(|_| wants_links).map(|array| items("relations", array)).transpose()?;
    Ok((chat, links.unwrap_or_default().into_iter().map(link).collect()))
}

#[derive(Serialize)]
struct GraphOut<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    domain: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    messages: Option<Vec<MessageOut<'a>>>,
    edus: Vec<UnitOut<'a>>,
    relations: Vec<LinkOut<'a>>,
    conversations: Vec<Vec<usize>>,
}

#[derive(Serialize)]
struct MessageOut<'a> {
    speaker: &'a str,
    text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<serde_json::Number>,
}

#[derive(Serialize)]
struct UnitOut<'a> {
    #[serde(flatten)]
    said: MessageOut<'a>,
    message: usize,
    start: usize,
    end: usize,
    conversation: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    act: Option<&'a str>,
}

#[derive(Serialize)]
struct LinkOut<'a> {
    x: usize,
    y: usize,
    #[serde(rename = "type")]
    relation: &'a str,
    probability: f64,
}

fn said<'a>(message: &'a Message, text: &'a str) -> MessageOut<'a> {
    MessageOut { speaker: &message.speaker, text, time: Time::written(message.time) }
}

pub fn write(graph: &Graph, id: Option<&Id>) -> Result<String> {
    let edus = graph.units().iter().zip(graph.unit_texts()).enumerate().map(|(at, (unit, text))| UnitOut {
        said: said(&graph.messages()[unit.message], text),
        message: unit.message,
        start: unit.start,
        end: unit.end,
        conversation: unit.conversation,
        act: graph.chat().acts.get(at).and_then(Option::as_deref),
    });
    let relations = graph.links().iter().map(|link| LinkOut {
        x: link.parent,
        y: link.child,
        relation: &link.relation,
        probability: rounded(link.probability),
    });
    let messages = (!graph.is_unsplit())
        .then(|| graph.messages().iter().map(|message| said(message, &message.text)).collect());
    line(
        id,
        &GraphOut {
            domain: graph.domain(),
            messages,
            edus: edus.collect(),
            relations: relations.collect(),
            conversations: graph.conversations(),
        },
    )
}
