#include <iostream>

#include <rhetor.hpp>

int main() try {
    const auto text = rhetor::Model::builtin("text");
    const rhetor::Document document = text.tree("We stayed in because it snowed.");
    const rhetor::Node &root = document.nodes().back();
    std::cout << document.text(document.edus()[root.head]) << ": " << root.relation << '\n';

    const auto chat = rhetor::Model::builtin("chat");
    const rhetor::Graph graph = chat.graph({{"ann", "any rope?"}, {"bo", "sorry, none"}});
    for (const rhetor::Link &link : graph.links()) {
        std::cout << link.parent << " -> " << link.child << ": " << link.relation << '\n';
    }

    const auto thread = rhetor::Model::builtin("thread");
    const rhetor::ThreadTree tree =
        thread.thread("Glue", {{"ann", "What holds leather?"}, {"bo", "Cement."}, {"ann", "Thanks, bo!"}});
    std::cout << "post 2 replies to " << tree.branches()[2].parent << '\n';
} catch (const rhetor::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
