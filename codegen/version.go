package codegen

// ReadsFormat1 is named by every package that `affix generate` writes in the first format: the layout of
// [Grammar]'s tables and the methods of [Gen]. A release has one such constant for each format that it can
// run, so a package in any other format fails to compile, and never misreads a table.
const ReadsFormat1 = true
