//! The input of the thread job: posts, and those of their parents that are known.

use crate::error::{Error, Result};
use crate::limits;

/// One post of a thread.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Post {
    /// Who wrote it; empty if that is not known.
    pub author: String,
    /// What they wrote.
    pub text: String,
    /// When, in seconds from any fixed moment.
    pub time: Option<f64>,
    /// The earlier post that it replies to. In a tree, only the first post has none.
    pub parent: Option<usize>,
}

impl Post {
    /// A post with no time and no known parent.
    pub fn new(author: impl Into<String>, text: impl Into<String>) -> Self {
        Self { author: author.into(), text: text.into(), time: None, parent: None }
    }

    /// The post with a time, in seconds. One that is not finite means none.
    #[must_use]
    pub fn at(self, time: f64) -> Self {
        Self { time: time.is_finite().then_some(time), ..self }
    }

    /// The post with a known parent, which is kept.
    #[must_use]
    pub fn replying_to(self, parent: usize) -> Self {
        Self { parent: Some(parent), ..self }
    }
}

/// A forum or mail thread.
#[derive(Clone, Debug, PartialEq)]
pub struct Thread {
    pub(crate) title: String,
    pub(crate) posts: Vec<Post>,
}

impl Thread {
    /// Posts, oldest first. The title may be empty.
    pub fn new(title: impl Into<String>, posts: impl IntoIterator<Item = Post>) -> Result<Self> {
        let (title, posts): (String, Vec<Post>) =
            (title.into(), posts.into_iter().take(limits::THREAD_POSTS.most() + 1).collect());
        limits::THREAD_POSTS.check(posts.len())?;
        limits::TEXT_BYTES.check(
            title.len() + posts.iter().map(|post| post.text.len() + post.author.len()).sum::<usize>(),
        )?;
        let stray = posts
            .iter()
            .enumerate()
            .find_map(|(at, post)| Some((at, post.parent.filter(|&parent| parent >= at)?)));
        match stray {
            Some((at, parent)) => Err(Self::stray_parent(at, parent)),
            None => Ok(Self { title, posts }),
        }
    }

    /// The error for the post `at`, whose `parent` does not come before it.
    pub(crate) fn stray_parent(at: usize, parent: impl std::fmt::Display) -> Error {
        Error::input(format!("post {at} has parent {parent}, which is not an earlier post"))
    }

    /// The title.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The posts, oldest first.
    pub fn posts(&self) -> &[Post] {
        &self.posts
    }

    /// Every post's parent, with 0 for the first post's. Fails if one is not known.
    pub(crate) fn parents(&self) -> Result<Vec<usize>> {
        let parent = |(at, post): (usize, &Post)| {
            post.parent
                .or((at == 0).then_some(0))
                .ok_or_else(|| Error::input(format!("post {at} has no parent")))
        };
        self.posts.iter().enumerate().map(parent).collect()
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        let timed: Vec<(usize, f64)> =
            self.posts.iter().enumerate().filter_map(|(at, post)| Some((at, post.time?))).collect();
        let backwards = timed.windows(2).find(|pair| pair[1].1 < pair[0].1);
        backwards
            .map(|pair| {
                format!("post {} is dated before post {}; the given order is kept", pair[1].0, pair[0].0)
            })
            .into_iter()
            .collect()
    }
}
