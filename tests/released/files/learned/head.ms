Head.
.so part.ms
