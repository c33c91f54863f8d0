from .intrinsics cimport u64


cdef struct Matrix:
    u64* bits
    Py_ssize_t rows
    Py_ssize_t words


cdef Matrix view(array) except *
cdef u64* address(array) except? NULL
cdef object as_integer(const u64* row, Py_ssize_t words)
cdef void meet_rows(const Matrix* matrix, const u64* chosen, Py_ssize_t words, const u64* start,
                    u64* out) noexcept nogil
cdef tuple pick(const u64* row, Py_ssize_t words, tuple labels)
