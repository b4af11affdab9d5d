"""Runs whistler's tasks on a Dask cluster. It sees only bytes: every analysis runs in Node."""
