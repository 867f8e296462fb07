// Text files that the build compiles into the program, so that it needs no data folder.
#pragma once

typedef struct EmbeddedFile {
  const char *name; // without its folder and its extension
  const char *text;
} EmbeddedFile;

// stdlib/*.hlpsl in the order of their names, then an entry with no name.
extern const EmbeddedFile embedded_protocols[];

// The files of these names in cli/picture.
extern const char embedded_chart_css[], embedded_page_css[], embedded_page_js[];
