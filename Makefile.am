AM_CPPFLAGS = -D_GNU_SOURCE -DSYSCONF_DIR='"$(sysconfdir)/drivelab"' -DDATA_DIR='"$(pkgdatadir)"' \
	-DSBIN_DIR='"$(sbindir)"' \
	$(COMMON_CFLAGS) $(BACKEND_CFLAGS) $(FCGI_CFLAGS) $(CLEARSILVER_CFLAGS) $(CMOCKA_CFLAGS) \
	$(FFT_CFLAGS) $(MATIO_CFLAGS)

# Table rows leave out the fields that they do not need.
AM_CFLAGS = -std=c11 -pthread -Wall -Wextra -Wpedantic -Wshadow -Wvla -Wstrict-prototypes \
	-Wmissing-prototypes -Wformat-security -Wfloat-conversion -Wno-missing-field-initializers \
	$(WERROR) $(GUARDS)
AM_LDFLAGS = -Wl,--as-needed -Wl,-z,relro,-z,now

noinst_LIBRARIES = libcommon.a libbackend.a libweb.a libsim.a
sbin_PROGRAMS = drivelabd
bin_PROGRAMS = drivelab drivelab-sim
pkglibexec_PROGRAMS = drivelab-pages drivelab-api drivelab-live
check_PROGRAMS = unit-tests
TESTS = unit-tests

profilesdir = $(pkgdatadir)/profiles
worksheetsdir = $(pkgdatadir)/worksheets

# Written by scripts/list-sources.
include make/sources.am

drivelabd_SOURCES = backend/main.c
drivelabd_LDADD = libbackend.a libcommon.a $(BACKEND_LIBS) $(FFT_LIBS) $(COMMON_LIBS)
drivelab_LDADD = libcommon.a $(BACKEND_LIBS) $(COMMON_LIBS)
drivelab_sim_SOURCES = sim/main.c
drivelab_sim_LDADD = libsim.a libcommon.a $(COMMON_LIBS)

# The version comes on the compiler's command line, where make does not see it change.
$(drivelabd_OBJECTS) $(drivelab_OBJECTS) $(libbackend_a_OBJECTS): $(top_srcdir)/configure.ac

web_libraries = libweb.a libcommon.a $(FCGI_LIBS) $(COMMON_LIBS)
drivelab_pages_LDADD = $(CLEARSILVER_LIBS) $(web_libraries)
drivelab_api_LDADD = $(web_libraries)
drivelab_live_LDADD = $(web_libraries)

unit_tests_SOURCES += cgi-bin/api/sample_file.c cgi-bin/live/batch.c \
	cgi-bin/pages/script_texts.c cgi-bin/pages/sentences.c
unit_tests_LDADD = libweb.a libsim.a $(drivelabd_LDADD) $(CMOCKA_LIBS)
AM_TESTS_ENVIRONMENT = export srcdir='$(srcdir)';

# Only scripts/fuzz builds this, with clang.
EXTRA_PROGRAMS = fuzzer
fuzzer_SOURCES = $(fuzz_sources) cgi-bin/api/routes.c cgi-bin/api/sample_file.c \
	cgi-bin/live/batch.c cgi-bin/live/fanout.c cgi-bin/live/stream.c \
	cgi-bin/pages/functions.c cgi-bin/pages/render.c cgi-bin/pages/script_texts.c \
	cgi-bin/pages/sentences.c
# The targets stand in for what would wait, open a port or send.
fuzzer_LDFLAGS = $(AM_LDFLAGS) -fsanitize=fuzzer -Wl,--wrap=pthread_cond_wait,--wrap=courier_send \
	-Wl,--wrap=line_open,--wrap=line_await_turn,--wrap=line_listen,--wrap=line_exchange
fuzzer_LDADD = libweb.a libsim.a $(CLEARSILVER_LIBS) $(FCGI_LIBS) $(drivelabd_LDADD)

# "npm ci" brings uPlot into a checkout; a tarball ships it.
uplotdir = $(pkgdatadir)/htdocs/uplot
dist_uplot_DATA = node_modules/uplot/dist/uPlot.iife.min.js node_modules/uplot/dist/uPlot.min.css \
	node_modules/uplot/LICENSE

apachedir = $(pkgdatadir)/apache
dist_apache_DATA = etc/apache/site.conf

signindir = $(apachedir)/sign-in
dist_signin_DATA = etc/apache/sign-in/ldap.conf etc/apache/sign-in/openid.conf \
	etc/apache/sign-in/saml.conf

varnishdir = $(pkgdatadir)/varnish
dist_varnish_DATA = etc/varnish/drivelab.vcl

dist_doc_DATA = README.md etc/drivelab.ini etc/booking.ini etc/brake.ini etc/rigs.ini

EXTRA_DIST = CONTRIBUTING.md README docs etc scripts tests/support tests/system tests/browser tests/bench \
	tests/releases tests/saml tests/reports tests/install tests/fuzz/dictionary.txt tests/fuzz/seeds.txt $(api_schemas) debian run \
	package.json package-lock.json eslint.config.js tsconfig.json .clang-format .clang-tidy

include make/install.am
include make/languages.am

.PHONY: print-tidy-flags
print-tidy-flags:
	@printf '%s\n' $(DEFS) $(AM_CPPFLAGS) -std=c11 -I$(abs_top_srcdir)
