cdef bint on_main_thread() except -1
cdef int check_interrupt() except -1
