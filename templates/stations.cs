<?cs include!"parts/top.cs" ?>
<?cs include!"parts/alarm_macros.cs" ?>
<?cs def:remote_form(draft) ?>
<form id="editor" method="post" class="card stack" aria-labelledby="editor-title">
  <h2 id="editor-title">Ask another station</h2>
  <?cs call:form("remote.set") ?>
  <div class="inline">
    <label>As number <select name="number">
      <?cs loop:slot = 0, 15 ?><?cs set:taken = 0 ?>
      <?cs each:tie = ties.remotes ?><?cs if:tie.number == slot ?><?cs set:taken = 1 ?><?cs /if ?><?cs /each ?>
      <?cs if:?draft.number && draft.number == slot ?><option selected><?cs var:slot ?></option><?cs elif:!taken && !?query.edit ?><option><?cs var:slot ?></option><?cs /if ?>
      <?cs /loop ?>
    </select></label>
    <label class="condition">The other station's address <input name="station" type="url" value="<?cs var:draft.station ?>" required maxlength="500" spellcheck="false"></label>
    <label class="grow">Its rule or value <input name="value" value="<?cs var:draft.value ?>" required maxlength="95" spellcheck="false" autocomplete="off"></label>
  </div>
  <div class="inline">
    <label class="grow">An API token made there <input name="token" type="password" maxlength="500" autocomplete="new-password"<?cs if:?query.edit ?> placeholder="Unchanged"<?cs else ?> required<?cs /if ?>></label>
    <label class="condition">This station's address, as the other reaches it <input name="reply_to" type="url" value="<?cs var:draft.reply_to ?>" required maxlength="500" spellcheck="false"></label>
  </div>
  <fieldset class="inline"><legend>Optional</legend>
    <label>Renew every (s; 10) <?cs call:number("renew", draft.renew) ?></label>
    <label>Dead band of a number (0) <?cs call:number("dead_band", draft.dead_band) ?></label>
    <label>Its least interval (s; 1) <?cs call:number("interval", draft.interval) ?></label>
  </fieldset>
  <p class="muted">In rules, <code>NDI(n)</code> is then the other station's rule, <code>NAI(n)</code> its number, and <code>SNDI(n)</code> true while the link is alive.</p>
  <div class="row"><button class="primary">Save</button><?cs if:?query.edit ?><a class="button" href="stations">Cancel</a><?cs /if ?></div>
</form>
<?cs /def ?>
<h1>Station links</h1>
<?cs if:form.op == "remote.set" ?><?cs call:remote_form(form) ?>
<?cs elif:?query.edit ?><?cs each:chosen = ties.remotes ?><?cs if:chosen.number == query.edit ?><?cs call:remote_form(chosen) ?><?cs /if ?><?cs /each ?>
<?cs else ?><?cs call:remote_form(blank) ?>
<?cs /if ?>

<div id="ties" class="stack" data-refresh="1500">
  <section class="card" aria-labelledby="asked-title">
    <h2 id="asked-title">What this station asks of others</h2>
    <?cs if:!subcount(ties.remotes) ?><p class="muted">Nothing.</p><?cs else ?>
    <table class="list">
      <thead><tr><th>Term</th><th>From</th><th>Now</th><th>Link</th><th><span class="unseen">Actions</span></th></tr></thead>
      <tbody>
        <?cs each:tie = ties.remotes ?>
        <tr>
          <th scope="row"><code><?cs var:tie.signal.name ?></code></th>
          <td><strong><?cs var:tie.value ?></strong> at <?cs var:tie.station ?></td>
          <td data-label="Now" class="live"><?cs call:reading(tie.signal) ?></td>
          <td data-label="Link" class="live"><?cs if:tie.alive ?>alive<?cs elif:?tie.alive ?><span class="tag warn">lost</span> <?cs var:tie.problem ?><?cs else ?>connecting<?cs /if ?></td>
          <td class="actions"><?cs call:edit_button("edit", tie.number, tie.signal.name) ?>
            <form method="post" action="stations" data-confirm="Remove this link? Terms that use it become unknown."><?cs call:form("remote.delete") ?><button class="small" name="number" value="<?cs var:tie.number ?>" aria-label="Remove <?cs var:tie.signal.name ?>">Remove</button></form></td>
        </tr>
        <?cs /each ?>
      </tbody>
    </table>
    <?cs /if ?>
  </section>
  <section class="card stack" aria-labelledby="askers-title">
    <h2 id="askers-title">What others ask of this one</h2>
    <?cs if:!subcount(ties.subscribers) ?><p class="muted">No station has registered. One that wants to needs an API token of the viewer role, from <a href="accounts">Accounts</a>.</p><?cs /if ?>
    <?cs each:asker = ties.subscribers ?>
    <p class="live"><strong><?cs var:asker.value ?></strong> goes to <?cs var:asker.reply_to ?> <span class="muted"><?cs var:asker.address ?></span><?cs if:asker.problem ?> <span class="tag warn">not reached</span> <?cs var:asker.problem ?><?cs /if ?></p>
    <?cs /each ?>
  </section>
</div>
<?cs include!"parts/bottom.cs" ?>
