"""Problems in many letters keep the answers that can be had."""

import solver


def test_a_stability_condition_past_the_limit_leaves_the_other_answers():
    solution = solver.solve("system", H="1/(1 + a z^-1 + b z^-2 + c z^-3 + d z^-5 + f z^-6)")
    assert solution.answers["stable"] is None
    assert solution.answers["causal"] is True
