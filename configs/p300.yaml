# A P300 oddball: standards and targets, averaged with a 95% interval, published and saved.
# Try it beside `streamavg simulate`.
version: 1
boxes:
  # If several streams have this type, add a name, source_id or hostname.
  eeg:      { type: lsl-inlet, stream: { type: EEG } }
  markers:  { type: lsl-markers, stream: { type: Markers } }
  # Zero phase keeps the response's shape and latency, for a wait of about 3 s. A higher high-pass would shrink the P300.
  band:     { type: filter, input: eeg, highpass: 0.1, lowpass: 30, order: 2, phase: zero }
  # The first minute is held back to find the blinks in, and is then averaged too.
  blinks:   { type: ica, input: band }
  epochs:
    type: epoch
    input: blinks
    markers: markers
    start: -0.2
    end: 0.8
    # Put the codes of your stimulus program here.
    conditions: { standard: [1], target: [2] }
  baseline: { type: baseline, input: epochs, start: -0.2, end: 0 }
  # An electrode that dies is rebuilt from its neighbours.
  mended:   { type: repair, input: baseline }
  # This catches movements. The summary says which channel caused each rejection.
  clean:    { type: reject, input: mended, peak_to_peak: 200 }
  erp:      { type: average, input: clean, mode: cumulative, interval: jackknife }
  out:      { type: lsl-outlet, input: erp, name: ERP }
  table:    { type: csv-writer, input: erp, path: results/p300.csv }
