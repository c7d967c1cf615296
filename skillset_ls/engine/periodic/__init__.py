"""Response times of periodic tasks that share cores and locks, without preemption. See `check.py`."""
