//! The reply model's candidates and features: authors, mentions, time, quotation and similarity.

use super::profile::Profile;
use crate::learn::feature::{Feature, bucket, features, magnitude};
use crate::learn::sparse::dot;
use crate::talk::{mention, time_gap};

/// A parent is the first post, the last post of the author addressed, or one of this many before.
const WINDOW: usize = 50;

/// A post and one candidate for its parent.
pub struct Pair<'a> {
    posts: &'a [Profile],
    pub parent: usize,
    child: usize,
    x: &'a Profile,
    y: &'a Profile,
    /// Cosine by corpus rarity, cosine by rarity in the thread, and shared shingles.
    likeness: [f32; 3],
    /// How many candidates are more alike, by each measure.
    ranks: [usize; 3],
    /// 0 the first post, 1 the one just before, 2 both, 3 any other.
    place: u32,
}

/// The candidates for the parent of `child`, which is not the first post, in order.
pub fn candidates(posts: &[Profile], child: usize) -> Vec<Pair<'_>> {
    let (y, start) = (&posts[child], child.saturating_sub(WINDOW).max(1));
    let parents =
        [0].into_iter().chain(y.addressed_post.filter(|at| (1..start).contains(at))).chain(start..child);
    let pair = |parent: usize| {
        let x = &posts[parent];
        let likeness = [
            dot(&x.vector, &y.vector),
            dot(&x.local, &y.local),
            dot(&x.shingles, &y.shingles) + dot(&x.shingles, &y.quoted),
        ];
        let place = [3, 1, 0, 2][2 * usize::from(parent == 0) + usize::from(parent + 1 == child)];
        Pair { posts, parent, child, x, y, likeness, ranks: [0; 3], place }
    };
    let mut pairs: Vec<Pair> = parents.map(pair).collect();
    for at in 0..pairs.len() {
        pairs[at].ranks = [0, 1, 2].map(|measure| {
            pairs.iter().filter(|other| other.likeness[measure] > pairs[at].likeness[measure]).count().min(3)
        });
    }
    pairs
}

/// The posts whose own parents are evidence about this pair.
pub const WITNESSES: usize = 3;

impl Pair<'_> {
    /// The share of the lines that the child quotes which come from this parent.
    pub fn quoted_share(&self) -> f32 {
        dot(&self.x.shingles, &self.y.quoted) / self.y.quoted.len().max(1) as f32
    }

    /// 0 a newcomer, 1 the thread's starter, 2 someone else who has posted before, 3 unknown.
    fn role(&self, post: &Profile) -> u32 {
        match post.previous {
            _ if !post.has_author => 3,
            _ if post.author == self.posts[0].author => 1,
            previous => 2 * u32::from(previous.is_some()),
        }
    }

    pub fn features(&self, out: &mut Vec<Feature>) {
        out.clear();
        self.authors(out);
        self.time(out);
        self.content(out);
    }

    fn authors(&self, out: &mut Vec<Feature>) {
        let Self { posts, parent, child, x, y, place, .. } = *self;
        let (same, x_role, y_role, distance) =
            (x.author == y.author, self.role(x), self.role(y), bucket((child - parent).min(WINDOW)));
        let between = &posts[(parent + 1).max(child.saturating_sub(WINDOW))..child];
        let by = |post: &Profile| between.iter().filter(|other| other.author == post.author).count().min(2);
        let (by_x, by_y) = (by(x), by(y));
        let (y_names, x_names) =
            (mention(&y.wording.mentions, x.author), mention(&x.wording.mentions, y.author));
        let is_by_x = |post: Option<&Profile>| post.map_or(2, |post| u32::from(post.author == x.author));
        // Where the parent's author speaks next after the child, and whom they then name.
        let comeback = posts[child + 1..].iter().take(8).position(|post| post.author == x.author);
        let comeback_names =
            comeback.map_or(3, |ahead| mention(&posts[child + 1 + ahead].wording.mentions, y.author));
        let since_own = y.previous.map_or(0, |own| {
            if own < parent { 1 + (parent - own).min(4) } else { 6 + (own - parent).min(3) }
        });
        let own_names = y.previous.map_or(3, |own| mention(&posts[own].wording.mentions, x.author));
        let burst = posts[child + 1..].iter().take(3).take_while(|post| post.author == y.author).count();
        let unanswered =
            between.iter().filter(|post| post.author != y.author && post.author != x.author).count().min(3);
        features!(out;
            "distance"(distance, parent == 0, y_role), "position"(child.min(6), parent.min(5), y_role), "roles"(place, x_role, y_role, same),
            "between"(same, by_x, by_y, y_role, parent == 0), "between roles"(by_x.min(1), by_y.min(1), x_role, y_role, place),
            "mentions"(y_names, x_names, same, by_x.min(1)), "mentions place"(y_names, y.wording.is_addressed, place, by_x),
            "mentions answered"(y_names, x_names, by_y.min(1), by_x.min(1)), "own names"(own_names, y_names, by_x.min(1), by_y.min(1)),
            "same addressee"(same, !y.wording.mentions.is_empty() && x.wording.mentions.first() == y.wording.mentions.first(), by_y.min(1)),
            "comeback"(comeback.map_or(4, |ahead| ahead.min(3)), same, x_role, by_x.min(1)), "comeback names"(comeback_names, by_x.min(1)),
            "since own"(since_own, y_role, same), "since own place"(since_own, place, x_role), "others"(unanswered, y_role, by_y.min(1), burst),
            "neighbours"(is_by_x(posts.get(child + 1)), is_by_x(child.checked_sub(1).map(|at| &posts[at])), place, y_role),
            "after parent"(posts[parent + 1].author == y.author, self.role(&posts[parent + 1]), place, y_role),
            "before child"(place, self.role(&posts[child - 1]), posts[child - 1].author == y.author, y_role, burst.min(1)),
            "length of thread"(place, magnitude(posts.len()).min(6), child + 1 == posts.len(), y_role),
        );
    }

    fn time(&self, out: &mut Vec<Feature>) {
        let Self { posts, parent, child, x, y, place, .. } = *self;
        let (gap, pause, y_role) =
            (time_gap(x.time, y.time), time_gap(posts[child - 1].time, y.time), self.role(y));
        let own = y.previous.map_or(0, |own| time_gap(posts[own].time, y.time));
        features!(out;
            "gap"(gap, parent == 0), "gap role"(gap, y_role, place), "gap size"(gap.min(9), y.size), "pause"(pause, place),
            "pause size"(pause.min(9), y.size / 2, place), "superseded"(time_gap(posts[parent + 1].time, y.time), place, y_role == 0),
            "quiet after"(time_gap(x.time, posts[parent + 1].time) / 2, gap / 2, place), "own gap"(own / 2, place, x.author == y.author),
        );
    }

    fn content(&self, out: &mut Vec<Feature>) {
        let Self { x, y, place, likeness: [cosine, local, shingles], ranks, .. } = *self;
        let (same, y_role, xs, ys) = (x.author == y.author, self.role(y), &x.surface, &y.surface);
        let level = |cosine: f32| bucket((cosine * 60.0) as usize);
        let side = 2 * u32::from(self.parent == 0) + u32::from(same);
        features!(out;
            "cosine"(level(cosine), side), "cosine rank"(ranks[0], place, same), "local"(level(local), side),
            "local rank"(ranks[1], level(local).min(4), same), "quotation"(bucket(shingles as usize).min(9), ranks[2].min(1), side),
            "sizes"(x.size, y.size, side), "x size"(x.size, place, y_role), "kinds"(xs.kind, ys.kind, same), "x kind"(xs.kind, place, y_role),
            "y kind"(ys.kind, place, y_role), "question first"(xs.is_question(), ys.first[0], same),
            "y first"(place, same, ys.first[0]), "y first 2"(place, ys.first[0], ys.first[1]), "y last"(place, ys.last[0]),
            "x first"(side, xs.first[0]), "x last"(side, xs.last[0], y_role),
        );
        // Against the first post, the one before, and the author's own, which are the usual choices.
        if place != 3 || same {
            ys.bag.iter().for_each(|&word| features!(out; "y word"(place, same, word)));
        }
        if place == 1 {
            xs.bag.iter().for_each(|&word| features!(out; "x word"(word)));
        }
    }

    /// The parent itself, the author's own last post, and the post just before.
    pub fn witnesses(&self) -> [Option<usize>; WITNESSES] {
        [Some(self.parent), self.y.previous, Some(self.child - 1)].map(|post| post.filter(|&post| post > 0))
    }

    /// The features that hold if the given witness replies to `target`.
    pub fn history_features(&self, witness: usize, target: usize, out: &mut Vec<Feature>) {
        let Self { x, y, parent, place, .. } = *self;
        let (author, same, y_role) = (self.posts[target].author, x.author == y.author, self.role(y));
        let whose = u32::from(author == y.author) + 2 * u32::from(author == x.author);
        let is_new = y.previous.is_none_or(|own| own < parent);
        features!(out;
            "history"(witness, whose, target == 0, target == parent, y_role, same),
            "history place"(witness, whose, target.cmp(&parent) as i32 + 1, place, is_new),
            "history own"(witness, Some(target) == y.previous, target == 0, is_new, y_role, parent == 0),
        );
    }
}
