struct stack_bounds {
    std::uintptr_t low = 0, high = 0;
};

// Asks the system for the bounds of this thread's stack. They are 0 where it cannot tell.
inline stack_bounds thread_stack() noexcept {
    stack_bounds bounds;
#if defined(__linux__)
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return bounds;
    void* low = nullptr;
    std::size_t size = 0;
    if (pthread_attr_getstack(&attributes, &low, &size) == 0) {
        bounds.low = reinterpret_cast<std::uintptr_t>(low);
        bounds.high = bounds.low + size;
    }
    pthread_attr_destroy(&attributes);
#elif defined(__APPLE__)
    bounds.high = reinterpret_cast<std::uintptr_t>(pthread_get_stackaddr_np(pthread_self()));
    bounds.low = bounds.high - pthread_get_stacksize_np(pthread_self());
#elif defined(_WIN64)
    ::GetCurrentThreadStackLimits(&bounds.low, &bounds.high);
#endif
    return bounds;
}

[[gnu::always_inline]] inline std::uintptr_t stack_pointer() noexcept {
#if defined(__GNUC__)
    return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));  // a sanitizer may move locals to the heap
#else
    const char local = 0;
    return reinterpret_cast<std::uintptr_t>(&local);
#endif
}

// Returns the address below which no rule may start. What lies beneath it is kept for the frames
// between two checks, for the allocator and for throwing.
inline std::uintptr_t stack_limit(std::size_t max_stack) noexcept {
    constexpr std::size_t kib = 1024, assumed = 64 * kib, maximum = kib * kib * kib, min_reserve = 32 * kib;
    static thread_local const stack_bounds bounds = thread_stack();
    const std::uintptr_t here = stack_pointer();
    std::size_t room = max_stack != 0 ? max_stack : assumed;
    if (bounds.low < here && here <= bounds.high) {
        room = max_stack != 0 ? max_stack : maximum;
        if (room > here - bounds.low) room = here - bounds.low;
    }
    return here - room + (room / 8 > min_reserve ? room / 8 : min_reserve);
}
