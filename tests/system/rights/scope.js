export default {
  anonymous: `scope.get capture.get capture.view capture.xy capture.measure capture.spectrum
    capture.power capture.csv capture.mat download.read`,
  viewer: 'capture.take capture.cancel capture.import capture.list capture.save capture.delete',
};
