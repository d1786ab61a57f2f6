export default {
  anonymous: 'parameter.list job.get group.list link.diagnose',
  viewer: `parameter.read parameter.read_all parameter.scan job.cancel fault.list group.save
    group.delete snapshot.list snapshot.get snapshot.export snapshot.compare snapshot.preview`,
  operator: 'parameter.write snapshot.take snapshot.import snapshot.delete snapshot.restore',
  administrator: 'telegram.send traffic.list traffic.export search.start search.get search.cancel',
};
