# `make` builds build/hlpsl. Each folder adds its own targets in a *.mk file.
VERSION := 0.1.0
BUILD ?= build
OPTIMISE ?= -O2 -g1
WARNINGS := -Wall -Wextra -Wconversion -Werror
LANGUAGE := -std=c11 -D_GNU_SOURCE -DHLPSL_VERSION='"$(VERSION)"' -I. -I$(BUILD)
COMPILE = $(CC) $(LANGUAGE) $(OPTIMISE) $(CPPFLAGS) $(CFLAGS) -pthread -MMD -MP
LINK = $(CC) $(OPTIMISE) $(CFLAGS) $(LDFLAGS) -pthread
# CaDiCaL is C++. Loading a shared libstdc++ would take longer than most checks do.
LIBRARIES := -ljansson -lcadical -l:libstdc++.a -static-libgcc -lm

PACKAGES := gcc g++ make re2c lemon libjansson-dev libxxhash-dev libcadical-dev \
  libcmocka-dev libtree-sitter-dev cadical python3 python3-pytest

LEXERS := $(patsubst %.re,$(BUILD)/%.c,$(wildcard grammars/*.re))
PARSERS := $(patsubst %.y,$(BUILD)/%.c,$(wildcard grammars/*.y))
GENERATED := $(LEXERS) $(PARSERS)
SOURCES := $(sort $(shell find base hlpsl ifgen checker cli -name '*.c') $(wildcard grammars/*.c))
OBJECTS = $(SOURCES:%.c=$(BUILD)/obj/%.o) $(GENERATED:.c=.o)
MAIN := $(BUILD)/obj/cli/main.o
ARCHIVE := $(BUILD)/libhlpsl.a

.PHONY: all deps run clean
.DELETE_ON_ERROR:
.SECONDARY:
all: $(BUILD)/hlpsl

include $(wildcard */*.mk)

$(BUILD)/hlpsl: $(MAIN) $(ARCHIVE)
	$(LINK) $^ $(LIBRARIES) -o $@

$(ARCHIVE): $(filter-out $(MAIN),$(OBJECTS))
	@rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/obj/%.o: %.c | $(PARSERS)
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS) -c $< -o $@

$(BUILD)/%.o: $(BUILD)/%.c | $(PARSERS)
	$(COMPILE) -c $< -o $@

$(BUILD)/grammars/%.c: grammars/%.re
	@mkdir -p $(@D)
	re2c -W --no-generation-date -I grammars $< -o $@

# Lemon also writes the token header, which sources include as "grammars/NAME.h".
$(BUILD)/grammars/%.c: grammars/%.y
	@mkdir -p $(@D)
	lemon -q -d$(@D) $<

AS_ROOT := $(if $(filter 0,$(shell id -u)),,sudo)
define install_packages
	@missing=$$(for p in $(1); do \
	  dpkg-query -W -f '$${Status}' $$p 2>/dev/null | grep -q 'ok installed' || echo $$p; done); \
	if [ -n "$$missing" ]; then $(AS_ROOT) apt-get update && \
	  $(AS_ROOT) env DEBIAN_FRONTEND=noninteractive apt-get install -y $$missing; fi
endef

deps:
	$(call install_packages,$(PACKAGES))

# `make -j deps run` must install before it builds.
ifneq ($(filter deps,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

# Exit code 1 means that the attack was found, which is what this target is to show.
run: $(BUILD)/hlpsl
	$(BUILD)/hlpsl check stdlib/nspk.hlpsl; test $$? -eq 1

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d)
