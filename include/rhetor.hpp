// rhetor for C++17: owning handles, string_view and exceptions over rhetor.h, which documents the fields.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Every class is move-only. A const object may be shared between threads. Views and spans live as long as the
// result that they came from, which may outlive its model. A moved-from model throws; a moved-from result is
// empty.

#ifndef RHETOR_HPP
#define RHETOR_HPP

#include <cstddef>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "rhetor.h"

namespace rhetor {

/// A failed call, with the library's message.
class Error : public std::runtime_error {
public:
    Error(rhetor_status status, const char *message) : std::runtime_error(message), status_(status) {}
    /// One of the RHETOR_ERROR_ values.
    rhetor_status status() const noexcept { return status_; }

private:
    rhetor_status status_;
};

using Edu = rhetor_edu;
using Node = rhetor_node;
using Alternative = rhetor_alternative;
using Excerpt = rhetor_excerpt;
using Unit = rhetor_unit;
using Link = rhetor_link;
using Branch = rhetor_branch;
using Topic = rhetor_topic;
using Word = rhetor_word;
using Phrase = rhetor_phrase;
using Sentence = rhetor_sentence;

/// A borrowed array.
template <class T> class Span {
public:
    Span(const T *data, std::size_t size) noexcept : data_(data), size_(size) {}
    const T *begin() const noexcept { return data_; }
    const T *end() const noexcept { return data_ + size_; }
    std::size_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }
    const T &operator[](std::size_t index) const noexcept { return data_[index]; }
    const T &back() const noexcept { return data_[size_ - 1]; }

private:
    const T *data_;
    std::size_t size_;
};

/// A message of a chat. Its text is borrowed during the call.
struct Message {
    std::string_view speaker;
    std::string_view text;
    /// Seconds from any fixed moment.
    std::optional<double> time = std::nullopt;
};

/// A post of a thread. Its text is borrowed during the call.
struct Post {
    std::string_view author;
    std::string_view text;
    std::optional<double> time = std::nullopt;
    /// The earlier post that it is known to reply to.
    std::ptrdiff_t parent = RHETOR_NO_PARENT;
};

namespace detail {

template <auto Free> struct Deleter {
    template <class T> void operator()(T *handle) const noexcept { Free(handle); }
};

template <class T, auto Free> using Handle = std::unique_ptr<T, Deleter<Free>>;

template <class Function, class... Arguments> void call(Function function, Arguments... arguments) {
    rhetor_error *raw = nullptr;
    const rhetor_status status = function(arguments..., &raw);
    const Handle<rhetor_error, rhetor_error_free> error(raw);
    if (status != RHETOR_OK) {
        throw Error(status, rhetor_error_message(raw));
    }
}

template <class T, class Function, class... Arguments> T *make(Function function, Arguments... arguments) {
    T *made = nullptr;
    call(function, arguments..., &made);
    return made;
}

template <class Function, class... Arguments> std::string written(Function function, Arguments... arguments) {
    const Handle<rhetor_buffer, rhetor_buffer_free> buffer(make<rhetor_buffer>(function, arguments...));
    std::size_t length = 0;
    const char *text = rhetor_buffer_text(buffer.get(), &length);
    return {text, length};
}

template <class T, class Owner>
Span<T> span(const T *(*items)(const Owner *, std::size_t *), const Owner *owner) {
    std::size_t count = 0;
    const T *data = items(owner, &count);
    return {data, count};
}

inline rhetor_str str(std::string_view text) noexcept { return {text.data(), text.size()}; }

inline std::vector<rhetor_str> strs(const std::vector<std::string_view> &texts) {
    std::vector<rhetor_str> plain;
    plain.reserve(texts.size());
    for (const std::string_view text : texts) {
        plain.push_back(str(text));
    }
    return plain;
}

inline rhetor_message message(std::string_view speaker, std::string_view text,
                              std::optional<double> time) noexcept {
    return {str(speaker), str(text), time.value_or(0.0), time.has_value() ? 1 : 0};
}

inline std::string_view view(const char *text) noexcept { return text != nullptr ? text : ""; }

inline std::string_view view(Span<char> bytes) noexcept { return {bytes.begin(), bytes.size()}; }

/// A name or a path, which would be cut short at a NUL.
inline const char *name(const std::string &text) {
    if (text.find('\0') != std::string::npos) {
        throw Error(RHETOR_ERROR_ARGUMENT, "a name or a path holds a NUL");
    }
    return text.c_str();
}

} // namespace detail

/// The version of the library that is loaded.
inline std::string_view version() noexcept { return rhetor_version(); }

/// A flag that stops the calls whose options have it. Any thread may set it.
class Cancel {
public:
    void request() const noexcept { rhetor_cancel_request(get()); }
    const rhetor_cancel *get() const noexcept { return handle_.get(); }

private:
    detail::Handle<rhetor_cancel, rhetor_cancel_free> handle_{rhetor_cancel_new()};
};

/// Choices for a call. The setters chain.
class Options {
public:
    Options &method(const std::string &name) { return set(rhetor_options_set_method, detail::name(name)); }
    Options &units(rhetor_units kind) { return set(rhetor_options_set_units, kind); }
    Options &domain(const std::string &name) { return set(rhetor_options_set_domain, detail::name(name)); }
    /// Whether Model::run keeps the links in its record.
    Options &keep_links(bool keep = true) { return set(rhetor_options_set_keep_links, keep ? 1 : 0); }
    /// Makes a tree come with its `count` most probable trees.
    Options &k_best(std::size_t count) { return set(rhetor_options_set_k_best, count); }
    /// How to read a file that is ambiguous. The names are those of the command line.
    Options &encoding(const std::string &name) {
        return set(rhetor_options_set_encoding, detail::name(name));
    }
    Options &dates(const std::string &order) { return set(rhetor_options_set_dates, detail::name(order)); }
    Options &separator(char mark) { return set(rhetor_options_set_separator, mark); }
    Options &column(const std::string &what, const std::string &name) {
        return set(rhetor_options_set_column, detail::name(what), detail::name(name));
    }
    Options &cancel(const Cancel &flag) { return set(rhetor_options_set_cancel, flag.get()); }
    const rhetor_options *get() const noexcept { return handle_.get(); }

private:
    template <class Setter, class... Values> Options &set(Setter setter, Values... values) {
        detail::call(setter, handle_.get(), values...);
        return *this;
    }

    detail::Handle<rhetor_options, rhetor_options_free> handle_{rhetor_options_new()};
};

/// A summary or the chunks of a document, which it may outlive.
class Extract {
public:
    explicit Extract(rhetor_extract *owned) noexcept : handle_(owned) {}
    Span<Excerpt> excerpts() const noexcept { return detail::span(rhetor_extract_excerpts, get()); }
    /// The excerpts joined as one text.
    std::string_view text() const noexcept { return detail::view(detail::span(rhetor_extract_text, get())); }
    std::string write(rhetor_format format, const char *id = nullptr) const {
        return detail::written(rhetor_extract_write, get(), format, id);
    }
    const rhetor_extract *get() const noexcept { return handle_.get(); }

private:
    detail::Handle<rhetor_extract, rhetor_extract_free> handle_;
};

/// A text with its units and, if it was parsed, its tree.
class Document {
public:
    explicit Document(rhetor_document *owned) noexcept : handle_(owned) {}
    /// The units and the tree that a file's one record holds.
    static Document read(std::string_view file, rhetor_format format, const Options &options = {}) {
        return Document(detail::make<rhetor_document>(rhetor_document_read, file.data(), file.size(), format,
                                                      options.get()));
    }
    Span<Edu> edus() const noexcept { return detail::span(rhetor_document_edus, get()); }
    /// Children come before parents, so the root is last.
    Span<Node> nodes() const noexcept { return detail::span(rhetor_document_nodes, get()); }
    /// The most probable trees, best first, if the options asked for them.
    Span<Alternative> k_best() const noexcept { return detail::span(rhetor_document_k_best, get()); }
    Span<const char *> warnings() const noexcept { return detail::span(rhetor_document_warnings, get()); }
    std::string_view text() const noexcept { return detail::view(detail::span(rhetor_document_text, get())); }
    std::string_view text(const Edu &edu) const { return text().substr(edu.start, edu.end - edu.start); }
    std::string_view text(const Excerpt &part) const {
        return text().substr(part.start, part.end - part.start);
    }
    /// The most central units, up to so many words in all.
    Extract summarize(std::size_t words) const {
        return Extract(detail::make<rhetor_extract>(rhetor_document_summarize, get(), words));
    }
    /// The whole text, cut where its tree is weakest.
    Extract chunk(std::size_t max_words) const {
        return Extract(detail::make<rhetor_extract>(rhetor_document_chunk, get(), max_words));
    }
    std::string write(rhetor_format format, const char *id = nullptr) const {
        return detail::written(rhetor_document_write, get(), format, id);
    }
    const rhetor_document *get() const noexcept { return handle_.get(); }

private:
    detail::Handle<rhetor_document, rhetor_document_free> handle_;
};

/// A chat's units and links.
class Graph {
public:
    explicit Graph(rhetor_graph *owned) noexcept : handle_(owned) {}
    Span<Unit> units() const noexcept { return detail::span(rhetor_graph_units, get()); }
    Span<Link> links() const noexcept { return detail::span(rhetor_graph_links, get()); }
    std::string_view domain() const noexcept { return detail::view(rhetor_graph_domain(get())); }
    /// The text of one of this graph's units.
    std::string_view text(const Unit &unit) const {
        const rhetor_str whole = detail::span(rhetor_graph_messages, get())[unit.message].text;
        return std::string_view(whole.data, whole.length).substr(unit.start, unit.end - unit.start);
    }
    std::string write(rhetor_format format, const char *id = nullptr) const {
        return detail::written(rhetor_graph_write, get(), format, id);
    }
    const rhetor_graph *get() const noexcept { return handle_.get(); }

private:
    detail::Handle<rhetor_graph, rhetor_graph_free> handle_;
};

/// A thread's reply and topic trees.
class ThreadTree {
public:
    explicit ThreadTree(rhetor_thread *owned) noexcept : handle_(owned) {}
    /// The branch that each post starts, which tells that post's parent.
    Span<Branch> branches() const noexcept { return detail::span(rhetor_thread_branches, get()); }
    Span<Topic> topics() const noexcept { return detail::span(rhetor_thread_topics, get()); }
    Span<const char *> warnings() const noexcept { return detail::span(rhetor_thread_warnings, get()); }
    std::string_view domain() const noexcept { return detail::view(rhetor_thread_domain(get())); }
    std::string write(rhetor_format format, const char *id = nullptr) const {
        return detail::written(rhetor_thread_write, get(), format, id);
    }
    const rhetor_thread *get() const noexcept { return handle_.get(); }

private:
    detail::Handle<rhetor_thread, rhetor_thread_free> handle_;
};

/// A text with a phrase-structure tree for each sentence.
class Syntax {
public:
    explicit Syntax(rhetor_syntax *owned) noexcept : handle_(owned) {}
    Span<Word> words() const noexcept { return detail::span(rhetor_syntax_words, get()); }
    /// From left to right, parents before children.
    Span<Phrase> phrases() const noexcept { return detail::span(rhetor_syntax_phrases, get()); }
    Span<Sentence> sentences() const noexcept { return detail::span(rhetor_syntax_sentences, get()); }
    std::string_view text() const noexcept { return detail::view(detail::span(rhetor_syntax_text, get())); }
    std::string_view text(const Word &word) const { return text().substr(word.start, word.end - word.start); }
    std::string write(rhetor_format format, const char *id = nullptr) const {
        return detail::written(rhetor_syntax_write, get(), format, id);
    }
    const rhetor_syntax *get() const noexcept { return handle_.get(); }

private:
    detail::Handle<rhetor_syntax, rhetor_syntax_free> handle_;
};

/// Every record of a file, read as the data of `job` and written in another format.
inline std::string convert(rhetor_job job, std::string_view file, rhetor_format from, rhetor_format to,
                           const Options &options = {}) {
    return detail::written(rhetor_convert, job, file.data(), file.size(), from, to, options.get());
}

/// Each record of a file, such as each thread of a mailbox, as JSON for Model::run.
inline std::vector<std::string> split(rhetor_job job, std::string_view file, rhetor_format from,
                                      const Options &options = {}) {
    const std::string lines =
        detail::written(rhetor_split, job, file.data(), file.size(), from, options.get());
    std::vector<std::string> records;
    for (std::size_t start = 0; start < lines.size(); start += records.back().size() + 1) {
        records.push_back(lines.substr(start, lines.find('\n', start) - start));
    }
    return records;
}

/// A trained model. Any number of threads may use one at once.
class Model {
public:
    /// A built-in model by name ("text-fast") or by family ("text", "chat", "thread", "syntax").
    static Model builtin(const std::string &name) {
        return Model(detail::make<rhetor_model>(rhetor_model_builtin, detail::name(name)));
    }
    static Model open(const std::string &path) {
        return Model(detail::make<rhetor_model>(rhetor_model_open, detail::name(path)));
    }
    static Model from_bytes(std::string_view bytes) {
        return Model(detail::make<rhetor_model>(rhetor_model_from_bytes, bytes.data(), bytes.size()));
    }
    /// A model for `syntax`, from a PCFG in NLTK's notation.
    static Model from_grammar(std::string_view grammar) {
        return Model(detail::make<rhetor_model>(rhetor_model_from_grammar, grammar.data(), grammar.size()));
    }

    /// The model's description, as JSON.
    std::string info() const { return detail::written(rhetor_model_info, get()); }

    Document segment(std::string_view text, const Options &options = {}) const {
        return Document(
            detail::make<rhetor_document>(rhetor_segment, get(), text.data(), text.size(), options.get()));
    }

    Document tree(std::string_view text, const Options &options = {}) const {
        return Document(
            detail::make<rhetor_document>(rhetor_tree, get(), text.data(), text.size(), options.get()));
    }

    /// The tree of each text, on up to `threads` threads. It throws if any text fails.
    std::vector<Document> tree_batch(const std::vector<std::string_view> &texts, std::size_t threads,
                                     const Options &options = {}) const {
        const std::vector<rhetor_str> plain = detail::strs(texts);
        std::vector<rhetor_document *> made(texts.size());
        std::vector<Document> trees;
        trees.reserve(texts.size());
        detail::call([&](rhetor_error **error) {
            const rhetor_status status = rhetor_tree_batch(get(), plain.data(), plain.size(), threads,
                                                           options.get(), made.data(), nullptr, error);
            for (rhetor_document *tree : made) {
                trees.emplace_back(tree);
            }
            return status;
        });
        return trees;
    }

    /// The tree over exactly the caller's units.
    Document tree_from_units(const std::vector<std::string_view> &units, const Options &options = {}) const {
        const std::vector<rhetor_str> plain = detail::strs(units);
        return Document(detail::make<rhetor_document>(rhetor_tree_from_units, get(), plain.data(),
                                                      plain.size(), options.get()));
    }

    /// Parses messages, oldest first. The `known` links, which count messages, are kept.
    Graph graph(const std::vector<Message> &messages, const Options &options = {},
                const std::vector<Link> &known = {}) const {
        std::vector<rhetor_message> plain;
        plain.reserve(messages.size());
        for (const Message &message : messages) {
            plain.push_back(detail::message(message.speaker, message.text, message.time));
        }
        return Graph(detail::make<rhetor_graph>(rhetor_graph_from_messages, get(), plain.data(), plain.size(),
                                                known.data(), known.size(), options.get()));
    }

    /// Parses posts, oldest first. The title may be empty.
    ThreadTree thread(std::string_view title, const std::vector<Post> &posts,
                      const Options &options = {}) const {
        std::vector<rhetor_message> plain;
        std::vector<std::ptrdiff_t> parents;
        for (const Post &post : posts) {
            plain.push_back(detail::message(post.author, post.text, post.time));
            parents.push_back(post.parent);
        }
        return ThreadTree(detail::make<rhetor_thread>(rhetor_thread_from_posts, get(), title.data(),
                                                      title.size(), plain.data(), plain.size(),
                                                      parents.data(), options.get()));
    }

    Syntax syntax(std::string_view text, const Options &options = {}) const {
        return Syntax(detail::make<rhetor_syntax>(rhetor_syntax_from_text, get(), text.data(), text.size(),
                                                  options.get()));
    }

    /// Does for one record what the command line does.
    std::string run(rhetor_job job, std::string_view record, rhetor_format from, rhetor_format to,
                    const Options &options = {}) const {
        return detail::written(rhetor_run, get(), job, record.data(), record.size(), from, to, options.get());
    }

    const rhetor_model *get() const noexcept { return handle_.get(); }

private:
    explicit Model(rhetor_model *owned) noexcept : handle_(owned) {}

    detail::Handle<rhetor_model, rhetor_model_free> handle_;
};

} // namespace rhetor

#endif
