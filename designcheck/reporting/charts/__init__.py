"""The pictures of a package, as SVG."""
