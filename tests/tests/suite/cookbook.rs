//! Each recipe of the cookbook, in both tiers. The build script takes them from the page.

include!(concat!(env!("OUT_DIR"), "/cookbook.rs"));
