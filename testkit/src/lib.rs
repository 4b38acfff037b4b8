//! What tests and fuzz targets share.
