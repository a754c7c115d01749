"""Following a search from another thread."""

import threading


class Watch(threading.Event):
    """Setting it ends the search within a step, with the best plan so far."""

    iterations = 0  # so far, roughly: the search's threads add to it without a lock
