<?cs include!"parts/top.cs" ?>
<?cs include!"parts/alarm_macros.cs" ?>
<?cs def:destination_form(draft) ?>
<form id="editor" method="post" class="card stack" aria-labelledby="editor-title">
  <h2 id="editor-title"><?cs if:query.edit ?>Change the destination<?cs else ?>A new destination<?cs /if ?></h2>
  <?cs call:form("destination.set") ?>
  <div class="inline">
    <label>Name <input name="name" value="<?cs var:draft.name ?>" required maxlength="64" size="14" spellcheck="false" autocomplete="off"<?cs if:query.edit ?> readonly<?cs /if ?>></label>
    <label class="condition">E-mail address, or a webhook's URL <input name="address" value="<?cs var:draft.address ?>" required maxlength="500" spellcheck="false" autocomplete="off"></label>
    <label>Gets alarms from priority <?cs call:priorities("alarms", draft.alarms) ?></label>
  </div>
  <fieldset class="inline"><legend>Only for a webhook, and optional</legend>
    <label class="grow">Bearer token <input name="token" type="password" maxlength="500" autocomplete="new-password"<?cs if:draft.has_token ?> placeholder="Unchanged"<?cs /if ?>></label>
    <label class="condition">Body, as an SMS gateway wants it <input name="body" value="<?cs var:draft.body ?>" maxlength="500" spellcheck="false" autocomplete="off" placeholder="to=NUMBER&amp;message={text}"></label>
  </fieldset>
  <?cs if:!places.has_mail ?><p class="why">E-mail needs a [mail] section in the station's configuration.</p><?cs /if ?>
  <div class="row"><button class="primary">Save</button><?cs if:query.edit ?><a class="button" href="outbox">Cancel</a><?cs /if ?></div>
</form>
<?cs /def ?>
<h1>Outbox</h1>
<?cs if:form.op == "destination.set" ?><?cs call:destination_form(form) ?>
<?cs elif:query.edit ?><?cs each:place = places.destinations ?><?cs if:place.name == query.edit ?><?cs call:destination_form(place) ?><?cs /if ?><?cs /each ?>
<?cs else ?><?cs call:destination_form(blank) ?>
<?cs /if ?>

<?cs if:subcount(places.destinations) ?>
<section class="card" aria-labelledby="places-title">
  <h2 id="places-title">Destinations</h2>
  <table class="list">
    <thead><tr><th>Name</th><th>Address</th><th>Alarms from</th><th><span class="unseen">Actions</span></th></tr></thead>
    <tbody>
      <?cs each:place = places.destinations ?>
      <tr>
        <th scope="row" class="wraps"><?cs var:place.name ?> <span class="tag"><?cs var:place.kind ?></span></th>
        <td><?cs var:place.address ?></td>
        <td data-label="Alarms from"><?cs if:place.alarms ?><?cs var:place.alarms ?><?cs else ?>none<?cs /if ?></td>
        <td class="actions">
          <form method="post" action="outbox"><?cs call:form("destination.test") ?><button class="small" name="name" value="<?cs var:place.name ?>">Send a test</button></form>
          <?cs call:edit_button("edit", place.name, place.name) ?>
          <form method="post" action="outbox" data-confirm="Delete “<?cs var:place.name ?>”, and give up what waits for it?"><?cs call:form("destination.delete") ?><button class="small" name="name" value="<?cs var:place.name ?>" aria-label="Delete <?cs var:place.name ?>">Delete</button></form>
        </td>
      </tr>
      <?cs /each ?>
    </tbody>
  </table>
</section>
<?cs /if ?>

<section id="post" class="card" data-refresh="1500" aria-labelledby="post-title">
  <h2 id="post-title">Messages</h2>
  <?cs if:!subcount(post.messages) ?><p class="muted">Nothing has been sent.</p><?cs else ?>
  <table class="list">
    <thead><tr><th>Time</th><th>To</th><th>Text</th><th>State</th></tr></thead>
    <tbody>
      <?cs each:letter = post.messages ?>
      <tr>
        <th scope="row" class="plain"><?cs call:time(letter.time) ?></th>
        <td data-label="To"><?cs var:letter.destination ?></td>
        <td><?cs var:letter.text ?><?cs if:letter.more ?> <span class="tag">and <?cs var:letter.more ?> more</span><?cs /if ?></td>
        <td class="live"><span class="tag<?cs if:letter.state == "given up" ?> bad<?cs elif:letter.problem ?> warn<?cs /if ?>"><?cs var:letter.state ?></span>
          <?cs if:letter.problem ?>Try <?cs var:letter.tries ?>: <?cs var:letter.problem ?>
          <?cs elif:letter.state == "waiting" && letter.not_before != letter.time ?>Flood limit, until <?cs call:time(letter.not_before) ?><?cs /if ?></td>
      </tr>
      <?cs /each ?>
    </tbody>
  </table>
  <?cs /if ?>
</section>
<?cs include!"parts/bottom.cs" ?>
