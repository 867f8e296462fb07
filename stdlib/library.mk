# The protocols, and the style and script of the pictures, are compiled in: see cli/embedded.h.
PROTOCOL_NAMES := $(sort $(basename $(notdir $(wildcard stdlib/*.hlpsl))))
PICTURE_ASSETS := cli/picture/chart.css cli/picture/page.css cli/picture/page.js
AS_C_STRING := sed -e 's/[\\"?]/\\&/g' -e 's/\r$$//' -e 's/.*/"&\\n"/'

GENERATED += $(BUILD)/cli/embedded.c
CI_PACKAGES += chromium

# The folder is a prerequisite so that a removed protocol is noticed too.
$(BUILD)/cli/embedded.c: stdlib $(PROTOCOL_NAMES:%=stdlib/%.hlpsl) $(PICTURE_ASSETS)
	@mkdir -p $(@D)
	@set -e; exec > $@; \
	echo '#include "cli/embedded.h"'; \
	echo 'const EmbeddedFile embedded_protocols[] = {'; \
	for name in $(PROTOCOL_NAMES); do \
	  echo "{\"$$name\","; $(AS_C_STRING) stdlib/$$name.hlpsl; echo '},'; done; \
	echo '{0}};'; \
	for file in $(PICTURE_ASSETS); do \
	  echo "const char embedded_$$(basename $$file | tr . _)[] ="; $(AS_C_STRING) $$file; echo ';'; done

# Rewrites the two files in docs/ that are made from the library.
.PHONY: library-docs
library-docs: $(BUILD)/hlpsl
	python3 tests/library_headers.py > docs/library.md
	$(BUILD)/hlpsl check --format svg --goal 1 -o docs/nspk-attack.svg stdlib/nspk.hlpsl; test $$? -eq 1
