<link rel="stylesheet" href="<?cs var:page.base ?>/static/css/alarms.css">
<div aria-live="polite" data-show="state.alarms"<?cs call:hide_unless(state.alarms.text) ?>>
  <a id="alarm-banner" class="alarm-banner live" href="<?cs var:page.base ?>/alarms" data-state="<?cs var:state.alarms.priority ?>" data-state-from="state.alarms.priority">
    <span class="priority" data-text="state.alarms.priority"><?cs var:state.alarms.priority ?></span>
    <strong class="grow"><span data-show="state.alarms.cleared"<?cs call:hide_unless(state.alarms.cleared) ?>>Cleared: </span><span data-text="state.alarms.text"><?cs var:state.alarms.text ?></span></strong>
    <span><span data-text="state.alarms.active"><?cs var:state.alarms.active ?></span> active, <span data-text="state.alarms.unacknowledged"><?cs var:state.alarms.unacknowledged ?></span> unacknowledged</span>
  </a>
</div>
