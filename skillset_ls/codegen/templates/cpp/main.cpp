#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string_view>

#include "coordinator.hpp"
#include "net.hpp"

namespace {

bool read_count(std::string_view text, std::uint64_t& count) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
    return error == std::errc{} && end == text.data() + text.size();
}

}  // namespace

int main(int argc, char** argv) {
    std::uint64_t firings_left = 0;
    const bool is_tracing = argc > 1;
    if (is_tracing && !(argc == 3 && std::string_view(argv[1]) == "--trace" && read_count(argv[2], firings_left))) {
        std::cerr << "usage: main [--trace FIRINGS]\n";
        return 2;
    }
    if (is_tracing && firings_left == 0) return 0;

    Coordinator coordinator;
    coordinator.run([&](net::Transition fired) {
        if (!is_tracing) return true;
        std::cout << net::rules[fired].name << std::endl;
        return --firings_left > 0;
    });
    // A body that ignores its cancellation must not keep the program alive.
    if (!coordinator.end_bodies(std::chrono::seconds{1})) std::_Exit(0);
    return 0;
}
