"""Large problems that have a target of their own."""


def ramp(count):
    return ",".join(str(at * at % 19 - 9) for at in range(count))


def nested_loops(count):
    blocks = "; ".join(f"F{at} = b{at}/(1 - a{at} z^-1)" for at in range(count))
    joined = "feedback(" * (count - 1) + "F0" + "".join(f", F{at})" for at in range(1, count))
    return ["system", f"blocks={blocks}", f"H={joined}"]


# Each has the words after `dspsolve solve`, and the target in units.
SLOW_INPUTS = {
    "four nested feedback loops in letters": (nested_loops(4), 10),
    "a rate change by 63/64": (["multirate", "spectrum=[[0,1],[0.9pi,0]]", "stages=up 63,down 64"], 10),
    "the z-transform of a 5,000-sample pulse": (["z-transform", "x=0.9^n (u[n]-u[n-5000])"], 2),
    "a band-pass impulse-invariance design of order 31": (
        [
            *("iir-design", "method=impulse-invariance", "band=bandpass"),
            *("order=31", "cutoff=0.3pi,0.5pi"),
        ],
        10,
    ),
    "an 8,192-point FFT": (["dft", "method=dit", f"x={ramp(8192)}"], 10),
    "a 2,000-tap window design that misses its specification": (
        [
            *("fir-window", "window=hamming", "length=2000"),
            *("passband=0.3pi", "stopband=0.303pi", "stopband_loss=50"),
        ],
        10,
    ),
}
