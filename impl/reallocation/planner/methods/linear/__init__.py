"""The paper's path: moving items of one size, decided by the kernel in linear time."""
