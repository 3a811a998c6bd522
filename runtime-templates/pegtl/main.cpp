// {{.Title}}
//
// Parses files and prints a line of JSON for each. Build and run it with:
//
//     g++ -std=c++17 -O2 -pthread NEZ_NAME_main.cpp -o NEZ_NAME
//     ./NEZ_NAME [--prefix] [--start RULE] FILE...

#include "NEZ_NAME.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <new>
#include <string>
#include <string_view>
#include <vector>

#if defined(__linux__) || defined(__APPLE__)
#include <pthread.h>
#endif

namespace {

namespace parser = ::NEZ_NAMESPACE;

using namespace std::string_view_literals;

struct start_rule {
    std::string_view name;
    parser::result (*parse)(std::string_view, const parser::options&);
};

constexpr start_rule starts[] = {
// {{.StartTable}}
};

constexpr int accepted = 0, rejected = 1, trouble = 2;

void put(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stdout); }

// Prints a JSON string. A byte that is not UTF-8 becomes U+FFFD.
void put_string(std::string_view text) {
    std::putchar('"');
    for (std::size_t size = 0; !text.empty(); text.remove_prefix(size > 0 ? size : 1)) {
        const unsigned c = static_cast<unsigned char>(text[0]);
        size = parser::detail::character_size(text);
        if (size == 0 || c < ' ' || c == 0x7f) {
            std::printf("\\u%04x", size == 0 ? 0xfffd : c);
            continue;
        }
        if (c == '"' || c == '\\') std::putchar('\\');
        for (std::size_t i = 0; i < size; ++i) std::putchar(text[i]);
    }
    std::putchar('"');
}
// {{if needs "tree"}}

void put_leaf(std::string_view text) {
    std::string_view rest = text;
    while (const std::size_t size = parser::detail::character_size(rest)) rest.remove_prefix(size);
    if (rest.empty()) {
        put("\"text\":");
        return put_string(text);
    }
    put("\"hex\":\"");
    for (const char c : text) std::printf("%02x", static_cast<unsigned char>(c));
    put("\"");
}

void put_tree(const parser::node* n) {
    std::vector<const parser::node*> parents;
    for (;;) {
        put("{");
        if (n->label() != parser::label::none) {
            put("\"label\":");
            put_string(parser::name(n->label()));
            put(",");
        }
        put("\"tag\":");
        put_string(parser::name(n->tag()));
        std::printf(",\"start\":%zu,\"end\":%zu,", n->start_offset(), n->end_offset());
        if (n->size() > 0) {
            put("\"children\":[");
            parents.push_back(n);
            n = n->begin();
            continue;
        }
        put_leaf(n->text());
        put("}");
        for (; !parents.empty() && n + 1 == parents.back()->end(); parents.pop_back()) {
            put("]}");
            n = parents.back();
        }
        if (parents.empty()) return;
        put(",");
        ++n;
    }
}
// {{end}}

template <typename Error>
auto put_expected(const Error& error, int) -> decltype(void(error.found)) {
    put(",\"expected\":[");
    for (const std::string& item : error.expected) {
        if (&item != error.expected.data()) put(",");
        put_string(item);
    }
    put("],\"found\":");
    put_string(error.found);
}

// The driver also serves parsers from releases whose errors have neither.
template <typename Error>
void put_expected(const Error&, long) {}

int put_error(const parser::parse_error& error) {
    std::printf(",\"ok\":false,\"error\":{\"kind\":\"%s\",\"offset\":%zu,\"line\":%zu,\"column\":%zu,\"message\":",
                error.kind == parser::error_kind::limit ? "limit" : "syntax", error.offset, error.line, error.column);
    put_string(error.message);
    if (error.kind == parser::error_kind::syntax) put_expected(error, 0);
    put("}");
    return rejected;
}

int put_result(const parser::result& result) {
    if (!result) return put_error(result.error());
    std::printf(",\"ok\":true,\"consumed\":%zu", result.consumed());
// {{if needs "tree"}}
    put(",\"tree\":");
    put_tree(&result.root());
// {{end}}
    return accepted;
}

int complain(const char* subject, const char* problem) {
    std::fprintf(stderr, "%s: %s\n", subject, problem);
    return trouble;
}

// Returns 0, or the number of the error. A path of "-" is standard input.
int read_file(const char* path, std::string& text) {
    std::FILE* const file = path == "-"sv ? stdin : std::fopen(path, "rb");
    if (!file) return errno;
    char buffer[1 << 14];
    while (const std::size_t size = std::fread(buffer, 1, sizeof buffer, file)) text.append(buffer, size);
    const int error = std::ferror(file) ? errno : 0;
    if (file != stdin) std::fclose(file);
    return error;
}

int parse_file(const char* path, const start_rule& start, const parser::options& how) {
    std::string text;
    if (const int error = read_file(path, text)) return complain(path, std::strerror(error));
    const parser::result result = start.parse(text, how);
    put("{\"file\":");
    put_string(path);
    const int status = put_result(result);
    put("}\n");
    return std::fflush(stdout) == 0 && !std::ferror(stdout) ? status : complain("standard output", std::strerror(errno));
}

int try_file(const char* path, const start_rule& start, const parser::options& how) {
#if defined(__cpp_exceptions)
    try {
        return parse_file(path, start, how);
    } catch (const std::bad_alloc&) {
        return complain(path, "out of memory");
    }
#else
    return parse_file(path, start, how);
#endif
}

int run(char** args) {
    struct job {
        const char* path;
        const start_rule* start;
    };
    const char* const usage = "usage: NEZ_NAME [--prefix] [--start RULE] FILE...";
    std::vector<job> jobs;
    parser::options how;
    const start_rule* start = starts;
    for (bool flags = true; *args; ++args) {
        const std::string_view arg = *args;
        if (!flags || arg.size() < 2 || arg[0] != '-') {
            jobs.push_back({*args, start});
        } else if (arg == "--") {
            flags = false;
        } else if (arg == "--prefix") {
            how.prefix = true;
        } else if (arg == "--start" && args[1]) {
            ++args;
            for (start = starts; start->name != *args;) {
                if (++start == std::end(starts)) return complain(*args, "not a start rule");
            }
        } else {
            return complain(*args, usage);
        }
    }
    if (jobs.empty()) return complain("no files", usage);
    int worst = accepted;
    for (const job& j : jobs) {
        const int status = try_file(j.path, *j.start, how);
        if (status > worst) worst = status;
    }
    return worst;
}

}  // namespace

int main(int argc, char** argv) {
    struct task {
        char** args;
        int status;
    } work{argv + (argc > 0), trouble};
#if defined(__linux__) || defined(__APPLE__)
    // The stack bounds how deeply an input may nest, and costs only what is used of it.
    const auto body = [](void* data) -> void* {
        static_cast<task*>(data)->status = run(static_cast<task*>(data)->args);
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, 128 << 20) == 0 &&
        pthread_create(&thread, &attributes, body, &work) == 0) {
        pthread_join(thread, nullptr);
        return work.status;
    }
#endif
    return run(work.args);
}
