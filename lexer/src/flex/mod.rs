//! Flex files.
