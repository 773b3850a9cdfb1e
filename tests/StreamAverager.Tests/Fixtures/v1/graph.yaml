# The graph that wrote erp.csv and state/, from `streamavg simulate --channels 2 --rate 50 --duration 40`.
version: 1
boxes:
  eeg:      { type: lsl-inlet, stream: { type: EEG } }
  markers:  { type: lsl-markers, stream: { type: Markers } }
  band:     { type: filter, input: eeg, highpass: 0.5, lowpass: 20 }
  epochs:   { type: epoch, input: band, markers: markers, start: -0.1, end: 0.2, conditions: { standard: [1], target: [2] } }
  baseline: { type: baseline, input: epochs }
  clean:    { type: reject, input: baseline, peak_to_peak: 100 }
  robust:   { type: outliers, input: clean }
  erp:      { type: average, input: clean, mode: cumulative, interval: jackknife }
  recent:   { type: average, input: robust, count: 5, interval: student, reset_on: block }
  effect:   { type: difference, input: erp, of: [target, standard] }
  score:    { type: measure, input: clean, channels: [Fp1], start: 0.1, end: 0.2 }
  out:      { type: lsl-outlet, input: effect, name: ERP }
  table:    { type: csv-writer, input: erp, path: erp.csv }
