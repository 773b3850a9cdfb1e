# Alpha neurofeedback: four times a second, the share of alpha in the last two seconds' power, smoothed and published.
version: 1
boxes:
  eeg:     { type: lsl-inlet, stream: { type: EEG } }
  windows: { type: window, input: eeg, length: 2, step: 0.25 }
  density: { type: spectrum, input: windows, high: 40 }
  # Without relative_to, the power is in squared microvolts.
  alpha:   { type: band-power, input: density, bands: { alpha: [8, 13] }, relative_to: [2, 40] }
  # A higher count gives steadier but later feedback. The windows overlap, so a confidence interval would be too narrow.
  smooth:  { type: average, input: alpha, mode: immediate, count: 4 }
  # Each update is one sample, with a value for each channel.
  out:     { type: lsl-outlet, input: smooth, name: Alpha, stream_type: Feedback, layout: signal }
  table:   { type: csv-writer, input: smooth, path: results/alpha.csv, keep: all }
