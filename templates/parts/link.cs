<section class="card" aria-labelledby="link-title">
  <div class="spread">
    <h2 id="link-title">Serial link</h2>
    <?cs if:can.link.switch ?>
    <form method="post" data-in-place><?cs call:form("link.switch") ?><?cs call:hidden("link", device.link) ?>
      <button name="enabled" value="0" class="small" data-show="link.enabled"<?cs call:hide_unless(link.enabled) ?>>Close the link</button>
      <button name="enabled" value="1" class="small" data-show="!link.enabled"<?cs call:hide_unless(!link.enabled) ?>>Open the link</button>
    </form>
    <?cs /if ?>
  </div>
  <dl class="facts live">
    <dt>Status</dt>
    <dd id="link-status" data-state="<?cs var:now.link_status ?>" data-state-from="now.link_status"><span class="state-mark" aria-hidden="true"></span> <span data-text="now.link_status"><?cs var:now.link_status ?></span></dd>
    <dt>Port</dt><dd data-text="link.port"><?cs var:link.port ?></dd>
    <dt>Settings</dt><dd><span data-text="link.framing"><?cs var:link.framing ?></span><?cs if:device.driver == "uss" ?>, address <?cs var:device.address ?><?cs /if ?><span data-show="link.echo"<?cs call:hide_unless(link.echo) ?>>, with echo</span></dd>
    <dt>Replies</dt><dd><span data-text="link.replies"><?cs var:link.replies ?></span> of <span data-text="link.requests"><?cs var:link.requests ?></span></dd>
  </dl>
  <p class="why" data-text="link.problem"><?cs var:link.problem ?></p>
</section>
