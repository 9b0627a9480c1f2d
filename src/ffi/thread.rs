//! The thread job and its result.

use std::mem::MaybeUninit;

use libc::{c_char, ptrdiff_t, size_t};

use super::buffer::rhetor_buffer;
use super::call::{array, make, required, utf8};
use super::error::{rhetor_error, rhetor_status};
use super::format::{Names, one_record, rhetor_format, written};
use super::handle::{free, lend};
use super::message::{messages, rhetor_message};
use super::model::rhetor_model;
use super::options::rhetor_options;
use crate::error::Error;
use crate::graph::Message;
use crate::limits;
use crate::options::Job;
use crate::thread::{Post, Thread, ThreadTree};

/// The parent of the first post, and of a post whose parent is not known.
pub const RHETOR_NO_PARENT: ptrdiff_t = -1;

/// A post with all the replies under it. Its strings are NUL-terminated.
#[repr(C)]
pub struct rhetor_branch {
    /// The post that its first post replies to, or `RHETOR_NO_PARENT`.
    pub parent: ptrdiff_t,
    /// Its last post. Other branches' posts may lie between its first and its last.
    pub last: size_t,
    /// How many posts it has.
    pub size: size_t,
    /// The branch's topic, as an index into the topics.
    pub topic: size_t,
    /// The topic of its first post alone.
    pub post_topic: size_t,
    /// Key words from its own posts, with a space between each two.
    pub keywords: *const c_char,
    /// The reply model's probability for the parent; 1 if that was known, or there is none.
    pub probability: f32,
}

/// A cluster of the model, which is the same in every thread. Its strings are NUL-terminated.
#[repr(C)]
pub struct rhetor_topic {
    /// "S" for a whole thread, "X" for a branch or "T" for one post, and the cluster's number.
    pub name: *const c_char,
    /// The words that tell it best from other clusters, with a space between each two.
    pub words: *const c_char,
}

/// A thread's reply and topic trees. Immutable; it owns its data and may outlive its model.
/// Free it with `rhetor_thread_free`.
pub struct rhetor_thread {
    tree: ThreadTree,
    posts: Vec<rhetor_message>,
    branches: Vec<rhetor_branch>,
    topics: Vec<rhetor_topic>,
    warnings: Vec<*const c_char>,
    domain: *const c_char,
    _names: Names,
}

impl From<ThreadTree> for rhetor_thread {
    fn from(tree: ThreadTree) -> Self {
        let (mut names, posts) = (Names::default(), tree.thread().posts());
        let branches = posts.iter().zip(tree.branches()).map(|(post, branch)| rhetor_branch {
            parent: post.parent.map_or(RHETOR_NO_PARENT, usize::cast_signed),
            last: branch.last,
            size: branch.size,
            topic: branch.topic,
            post_topic: branch.post_topic,
            keywords: names.get(&branch.keywords.join(" ")),
            probability: branch.probability,
        });
        Self {
            branches: branches.collect(),
            posts: posts
                .iter()
                .map(|post| rhetor_message::lend(&post.author, &post.text, post.time))
                .collect(),
            topics: tree
                .topics()
                .iter()
                .map(|topic| rhetor_topic {
                    name: names.get(&topic.name),
                    words: names.get(&topic.words.join(" ")),
                })
                .collect(),
            warnings: tree.warnings().iter().map(|warning| names.get(warning)).collect(),
            domain: names.get(tree.domain()),
            tree,
            _names: names,
        }
    }
}

/// Parses a thread of `count` posts, oldest first. The title may be empty. `parents` is NULL, or has for each
/// post its known parent, which is kept, or `RHETOR_NO_PARENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rhetor_thread_from_posts(
    model: Option<&rhetor_model>,
    title: *const c_char,
    title_length: size_t,
    posts: *const rhetor_message,
    count: size_t,
    parents: *const ptrdiff_t,
    options: Option<&rhetor_options>,
    out: Option<&mut MaybeUninit<*mut rhetor_thread>>,
    error: Option<&mut MaybeUninit<*mut rhetor_error>>,
) -> rhetor_status {
    make(out, error, || {
        // SAFETY: the caller vouches for the title, both arrays and the strings in them.
        let (title, posts, parents) = unsafe {
            let known = if parents.is_null() { 0 } else { count };
            (
                utf8(title, title_length, limits::TEXT_BYTES, "title")?,
                messages(posts, count, limits::THREAD_POSTS, "posts")?,
                array(parents, known, limits::THREAD_POSTS, "parents")?,
            )
        };
        let post = |(at, message): (usize, Message)| {
            let stray = |parent| Thread::stray_parent(at, parent);
            let parent = parents
                .get(at)
                .filter(|&&parent| parent != RHETOR_NO_PARENT)
                .map(|&parent| parent.try_into().map_err(|_| stray(parent)));
            Ok(Post {
                time: message.time,
                parent: parent.transpose()?,
                ..Post::new(message.speaker, message.text)
            })
        };
        let thread =
            Thread::new(title, posts.into_iter().enumerate().map(post).collect::<Result<Vec<_>, Error>>()?)?;
        Ok(rhetor_model::get(model)?.thread(thread, &rhetor_options::get(options))?.into())
    })
}

/// Parses the one thread that `length` bytes hold, in JSON format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rhetor_thread_from_record(
    model: Option<&rhetor_model>,
    record: *const c_char,
    length: size_t,
    format: rhetor_format,
    options: Option<&rhetor_options>,
    out: Option<&mut MaybeUninit<*mut rhetor_thread>>,
    error: Option<&mut MaybeUninit<*mut rhetor_error>>,
) -> rhetor_status {
    make(out, error, || {
        let options = rhetor_options::get(options);
        // SAFETY: the caller vouches for `record`.
        let thread =
            unsafe { one_record(Job::Thread, record, length, format, &options) }?.thread(&options)?;
        Ok(rhetor_model::get(model)?.thread(thread, &options)?.into())
    })
}

/// The title, which is not NUL-terminated. It lives as long as `thread`.
#[unsafe(no_mangle)]
pub extern "C" fn rhetor_thread_title(
    thread: Option<&rhetor_thread>,
    length: Option<&mut MaybeUninit<size_t>>,
) -> *const c_char {
    lend(thread.map(|thread| thread.tree.thread().title().as_bytes()), length).cast()
}

/// The thread's own copy of the posts. The array and its strings live as long as `thread`.
#[unsafe(no_mangle)]
pub extern "C" fn rhetor_thread_posts(
    thread: Option<&rhetor_thread>,
    count: Option<&mut MaybeUninit<size_t>>,
) -> *const rhetor_message {
    lend(thread.map(|thread| &thread.posts[..]), count)
}

/// The branch that each post starts; the first is the whole thread. They live as long as `thread`.
#[unsafe(no_mangle)]
pub extern "C" fn rhetor_thread_branches(
    thread: Option<&rhetor_thread>,
    count: Option<&mut MaybeUninit<size_t>>,
) -> *const rhetor_branch {
    lend(thread.map(|thread| &thread.branches[..]), count)
}

/// The topics that the branches refer to. They live as long as `thread`.
#[unsafe(no_mangle)]
pub extern "C" fn rhetor_thread_topics(
    thread: Option<&rhetor_thread>,
    count: Option<&mut MaybeUninit<size_t>>,
) -> *const rhetor_topic {
    lend(thread.map(|thread| &thread.topics[..]), count)
}

/// What was odd about the input, as NUL-terminated strings. They live as long as `thread`.
#[unsafe(no_mangle)]
pub extern "C" fn rhetor_thread_warnings(
    thread: Option<&rhetor_thread>,
    count: Option<&mut MaybeUninit<size_t>>,
) -> *const *const c_char {
    lend(thread.map(|thread| &thread.warnings[..]), count)
}

/// The domain whose habits were assumed, NUL-terminated. It lives as long as `thread`.
#[unsafe(no_mangle)]
pub extern "C" fn rhetor_thread_domain(thread: Option<&rhetor_thread>) -> *const c_char {
    thread.map_or(std::ptr::null(), |thread| thread.domain)
}

/// Writes a thread's trees as the command line would. `id` names the record, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rhetor_thread_write(
    thread: Option<&rhetor_thread>,
    format: rhetor_format,
    id: *const c_char,
    out: Option<&mut MaybeUninit<*mut rhetor_buffer>>,
    error: Option<&mut MaybeUninit<*mut rhetor_error>>,
) -> rhetor_status {
    // SAFETY: the caller vouches for `id`.
    make(out, error, || unsafe {
        written(format, id, |format, id| required(thread, "thread")?.tree.write(format, id))
    })
}

/// Frees a thread. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn rhetor_thread_free(thread: Option<Box<rhetor_thread>>) {
    free(thread);
}
