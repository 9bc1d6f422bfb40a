question: What growth and mortality do these simulated lengths show? (The truth is Linf 80, K 0.5 and Z 1.)
data: example_lengths.csv # fishsim.simulate("lengths", sample_size=500) in the case single_pulse
window: 9
natural_mortality: 0.5
