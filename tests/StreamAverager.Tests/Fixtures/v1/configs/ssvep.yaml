# SSVEP: the mean power spectrum while each flickering target is watched, and the power at the flicker frequencies.
version: 1
boxes:
  eeg:     { type: lsl-inlet, stream: { type: EEG } }
  markers: { type: lsl-markers, stream: { type: Markers } }
  trials:
    type: epoch
    input: eeg
    markers: markers
    # Skip the response to the onset. Exactly two seconds put a bin on every multiple of 0.5 Hz.
    start: 0.5
    end: 2.5
    include_end: false
    # Put the codes of your stimulus program here, and its frequencies below.
    conditions: { watch_30: [1], watch_20: [2] }
  density: { type: spectrum, input: trials, low: 5, high: 45 }
  mean:    { type: average, input: density, mode: cumulative, interval: student }
  peaks:   { type: band-power, input: density, bands: { at_20: [19, 21], at_30: [29, 31] } }
  scores:  { type: average, input: peaks, mode: cumulative, interval: student }
  out:     { type: lsl-outlet, input: mean, name: SSVEP, stream_type: Spectrum }
  spectra: { type: csv-writer, input: mean, path: results/ssvep-spectra.csv }
  table:   { type: csv-writer, input: scores, path: results/ssvep-power.csv }
