# install, uninstall, dist and deb, and the manual page and completions that they ship.
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
BASH_COMPLETIONS ?= $(DATADIR)/bash-completion/completions
ZSH_COMPLETIONS ?= $(DATADIR)/zsh/site-functions
FISH_COMPLETIONS ?= $(DATADIR)/fish/vendor_completions.d

PACKAGES += git dpkg-dev
CI_PACKAGES += zsh fish groff-base

MANUAL_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard cli/manual/*.c))
MANUAL := $(addprefix $(BUILD)/manual/hlpsl.,man bash zsh fish)
SOURCES := $(filter-out cli/manual/%,$(SOURCES))

.PHONY: install uninstall dist deb

# Part of `all`, so that `sudo make install` has nothing left to build.
all test: $(MANUAL)

$(BUILD)/manual/generate: $(MANUAL_OBJECTS) $(ARCHIVE)
	@mkdir -p $(@D)
	$(LINK) $^ -o $@

$(MANUAL): $(BUILD)/manual/hlpsl.%: $(BUILD)/manual/generate
	$< $* >$@

install: $(BUILD)/hlpsl $(MANUAL)
	install -D -m 755 $(BUILD)/hlpsl "$(DESTDIR)$(BINDIR)/hlpsl"
	install -D -m 644 $(BUILD)/manual/hlpsl.man "$(DESTDIR)$(MANDIR)/man1/hlpsl.1"
	install -D -m 644 $(BUILD)/manual/hlpsl.bash "$(DESTDIR)$(BASH_COMPLETIONS)/hlpsl"
	install -D -m 644 $(BUILD)/manual/hlpsl.zsh "$(DESTDIR)$(ZSH_COMPLETIONS)/_hlpsl"
	install -D -m 644 $(BUILD)/manual/hlpsl.fish "$(DESTDIR)$(FISH_COMPLETIONS)/hlpsl.fish"
	ln -sf hlpsl "$(DESTDIR)$(BINDIR)/hlpsl2if"
	ln -sf hlpsl.1 "$(DESTDIR)$(MANDIR)/man1/hlpsl2if.1"
	ln -sf hlpsl "$(DESTDIR)$(BASH_COMPLETIONS)/hlpsl2if"
	ln -sf hlpsl.fish "$(DESTDIR)$(FISH_COMPLETIONS)/hlpsl2if.fish"

uninstall:
	rm -f "$(DESTDIR)$(ZSH_COMPLETIONS)/_hlpsl" $(foreach name,hlpsl hlpsl2if,\
	  "$(DESTDIR)$(BINDIR)/$(name)" "$(DESTDIR)$(MANDIR)/man1/$(name).1" \
	  "$(DESTDIR)$(BASH_COMPLETIONS)/$(name)" "$(DESTDIR)$(FISH_COMPLETIONS)/$(name).fish")

DIST_FILES := $(wildcard Makefile LICENSE *.md .ci .clang-format .clang-tidy .gitignore \
  base checker cli docs grammars hlpsl ifgen stdlib tests)

dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(BUILD)/hlpsl-$(VERSION).tar.gz --sort=name --owner=0 --group=0 \
	  --numeric-owner --exclude=__pycache__ --exclude='.*_cache' --exclude=node_modules \
	  --transform 's,^,hlpsl-$(VERSION)/,S' $(DIST_FILES)

deb: $(BUILD)/hlpsl $(MANUAL)
	rm -rf $(BUILD)/deb
	$(MAKE) install DESTDIR=$(BUILD)/deb PREFIX=/usr ZSH_COMPLETIONS=/usr/share/zsh/vendor-completions
	sh cli/manual/deb.sh $(BUILD)/deb $(VERSION) $(BUILD)

-include $(MANUAL_OBJECTS:.o=.d)
