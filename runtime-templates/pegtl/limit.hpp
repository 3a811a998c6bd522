namespace detail {

// Ends a parse that has reached a limit; as a mere failure, that would let another alternative match.
// It throws or, in a build without exceptions, has every rule fail from then on.
class limit_stop {
public:
    explicit limit_stop(const input_base& in) : m_input(in) {}

    [[gnu::cold, gnu::noinline]] void reach(const char* message) {
        if (!m_message) {
            m_message = message;
            m_cursor = m_input.current();
        }
#if defined(__cpp_exceptions)
        throw reached{};
#endif
    }

    // Whether rules have to fail.
#if defined(__cpp_exceptions)
    static constexpr bool unwinding() noexcept { return false; }
#else
    bool unwinding() const noexcept { return m_message != nullptr; }
#endif

    // Calls work, and tells whether it kept within the limits.
    template <typename Work>
    bool run(const Work& work) {
#if defined(__cpp_exceptions)
        try {
            work();
        } catch (const reached&) {
            return false;
        }
#else
        work();
#endif
        return !m_message;
    }

    parse_error error(std::string_view text) const {
        return error_at(error_kind::limit, text, static_cast<std::size_t>(m_cursor - text.data()), m_message);
    }

private:
    struct reached {};

    const input_base& m_input;
    const char* m_message = nullptr;
    const char* m_cursor = nullptr;
};

}  // namespace detail
