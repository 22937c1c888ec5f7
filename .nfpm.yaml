# make dist stages the files and sets the three variables.
name: gindex
arch: ${ARCH}
version: ${VERSION}
section: text
priority: optional
maintainer: gindex maintainers
description: |-
  grammar-compressed self-index for repetitive collections
  Compresses source trees, revision histories and sets of genomes into one
  file that can be searched and extracted from without decompressing it.
contents:
  - src: ${STAGE}/usr
    dst: /usr
    type: tree
    expand: true
