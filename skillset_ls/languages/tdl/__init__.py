"""Task programs in Carnegie Mellon's Task Description Language."""
