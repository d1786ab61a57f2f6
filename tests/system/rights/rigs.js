export default {
  anonymous: 'experiment.get run.list run.get run.csv run.mat',
  guest: 'experiment.check experiment.import experiment.start experiment.abort',
  operator: 'device.setting run.delete',
  administrator: 'device.setup',
};
