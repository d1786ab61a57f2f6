<?cs def:form(operation) ?><input type="hidden" name="op" value="<?cs var:operation ?>"><input type="hidden" name="form_key" value="<?cs var:form_key ?>"><?cs /def ?>
<?cs def:hidden(field, content) ?><input type="hidden" name="<?cs var:field ?>" value="<?cs var:content ?>"><?cs /def ?>
<?cs def:time(seconds) ?><time data-time="<?cs var:seconds ?>"><?cs var:utc(seconds) ?></time><?cs /def ?>
<?cs def:option(choice, chosen) ?><option<?cs if:choice == chosen ?> selected<?cs /if ?>><?cs var:choice ?></option><?cs /def ?>
<?cs def:hide_unless(shown) ?><?cs if:!shown ?> hidden<?cs /if ?><?cs /def ?>
<?cs def:keep_device() ?><?cs if:query.device ?>?device=<?cs var:device.id ?><?cs /if ?><?cs /def ?>
<?cs def:script(module) ?><script type="module" src="<?cs var:page.base ?>/static/js/<?cs var:module ?>.js"></script><?cs /def ?>
<?cs def:lamp(path, level) ?><span class="lamp" data-lamp="<?cs var:path ?>" data-on="<?cs var:level ?>"><?cs if:level ?>high<?cs elif:?level ?>low<?cs else ?>–<?cs /if ?></span><?cs /def ?>
