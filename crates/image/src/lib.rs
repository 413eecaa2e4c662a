//! Formats, image layouts and sparse block shapes.
