# Ends the block when the P300 is measured well enough: when the SME of its mean amplitude is down to 1 µV in both conditions.
# Try it beside `streamavg simulate --until target_met --wait --speed 10`.
version: 1
boxes:
  eeg:      { type: lsl-inlet, stream: { type: EEG } }
  markers:  { type: lsl-markers, stream: { type: Markers } }
  epochs:
    type: epoch
    input: eeg
    markers: markers
    start: -0.2
    end: 0.8
    conditions: { standard: [1], target: [2] }
  baseline: { type: baseline, input: epochs, start: -0.2, end: 0 }
  mended:   { type: repair, input: baseline }
  clean:    { type: outliers, input: mended }
  p300:     { type: measure, input: clean, kind: mean_amplitude, channels: [Pz], start: 0.25, end: 0.35, target_sme: 1 }
  # The stimulus program reads this stream. Its type is not Markers, or the markers box above would find two.
  control:  { type: lsl-outlet, input: p300.markers, name: Control, stream_type: Control }
  scores:   { type: csv-writer, input: p300, path: results/p300-scores.csv, keep: all }
  erp:      { type: average, input: clean, mode: cumulative, interval: student }
  effect:   { type: difference, input: erp, of: [target, standard] }
  out:      { type: lsl-outlet, input: effect, name: Difference }
  table:    { type: csv-writer, input: erp, path: results/p300-until-sme.csv }
