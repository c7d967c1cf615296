"""Time Petri nets whose clocks can stop: code on a processor, stopwatch arcs, priorities and deadlines."""
