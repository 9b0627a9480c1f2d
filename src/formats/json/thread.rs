//! The JSON record of a thread and its trees.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{Name, Time, counted_items, line, parse, rounded};
use crate::error::Result;
use crate::formats::Id;
use crate::formats::time::Clock;
use crate::limits;
use crate::thread::{Post, Thread, ThreadTree, Topic};

#[derive(Deserialize)]
struct Fields<'a> {
    title: Option<String>,
    #[serde(borrow)]
    posts: &'a RawValue,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with text")]
struct PostIn<'a> {
    #[serde(default)]
    author: Name,
    text: String,
    #[serde(default)]
    time: Time,
    #[serde(borrow)]
    parent: Option<&'a RawValue>,
}

/// The thread, with the parents that the record has if they are wanted.
pub fn read(record: &str, wants_parents: bool) -> Result<Thread> {
    let (fields, mut clock): (Fields, _) = (parse(record)?, Clock::default());
    let post = |(at, post): (usize, PostIn)| {
        let time = post.time.seconds(&mut clock).map_err(|error| error.at(format_args!("posts[{at}]")))?;
        let stray = |parent: &str| Thread::stray_parent(at, format_args!("{parent:.40}"));
        let parent = post
            .parent
            .filter(|_| wants_parents)
            .map(|parent| parent.get().parse().map_err(|_| stray(parent.get())));
        Ok(Post { time, parent: parent.transpose()?, ..Post::new(post.author.0, post.text) })
    };
    let posts = counted_items("posts", fields.posts, limits::THREAD_POSTS)?.into_iter().enumerate().map(post);
    Thread::new(fields.title.unwrap_or_default(), posts.collect::<Result<Vec<_>>>()?)
}

#[derive(Serialize)]
struct TreeOut<'a> {
    #[serde(skip_serializing_if = "str::is_empty")]
    title: &'a str,
    domain: &'a str,
    posts: Vec<PostOut<'a>>,
    tree: Vec<BranchOut<'a>>,
    topics: &'a [Topic],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [String],
}

#[derive(Serialize)]
struct PostOut<'a> {
    #[serde(skip_serializing_if = "str::is_empty")]
    author: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<serde_json::Number>,
    text: &'a str,
    parent: Option<usize>,
    probability: f64,
    topic: &'a str,
}

#[derive(Serialize)]
struct BranchOut<'a> {
    topic: &'a str,
    parent: Option<usize>,
    first: usize,
    last: usize,
    size: usize,
    keywords: &'a [String],
}

pub fn write(tree: &ThreadTree, id: Option<&Id>) -> Result<String> {
    let (topics, both) = (tree.topics(), || tree.thread().posts().iter().zip(tree.branches()));
    let posts = both().map(|(post, branch)| PostOut {
        author: &post.author,
        time: Time::written(post.time),
        text: &post.text,
        parent: post.parent,
        probability: rounded(branch.probability),
        topic: &topics[branch.post_topic].name,
    });
    let branches = both().enumerate().map(|(first, (post, branch))| BranchOut {
        topic: &topics[branch.topic].name,
        parent: post.parent,
        first,
        last: branch.last,
        size: branch.size,
        keywords: &branch.keywords,
    });
    let (title, domain, warnings) = (tree.thread().title(), tree.domain(), tree.warnings());
    line(id, &TreeOut { title, domain, posts: posts.collect(), tree: branches.collect(), topics, warnings })
}
