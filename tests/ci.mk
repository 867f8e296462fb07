# What .ci/run needs beyond `make deps`. Other *.mk files add to CI_PACKAGES and CI_TARGETS.
CI_PACKAGES += clang-format clang-tidy shellcheck python3-venv util-linux parallel
LINTERS := ruff==0.17.8 mypy==2.5.0 pytest==9.2.0

.PHONY: ci-deps ci-extras

ci-deps:
	$(call install_packages,$(CI_PACKAGES))
	python3 -m venv $(BUILD)/venv
	$(BUILD)/venv/bin/pip install --quiet --disable-pip-version-check $(LINTERS)

ci-extras:
	$(MAKE) $(CI_TARGETS)
