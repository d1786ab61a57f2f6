export default {
  anonymous: `rule.list input.list alarm.list alarm.history trend.get trend.export metrics.get
    remote.push`,
  viewer: 'fleet.get remote.register',
  guest: 'alarm.acknowledge',
  operator: `alarm.shelve rule.check rule.add rule.edit rule.delete input.set input.clear
    counter.reset destination.list`,
  administrator: `destination.set destination.delete destination.test outbox.list remote.list
    remote.set remote.delete`,
};
