"""The optimum of a small fixed-job instance in the JSON format, from the rules as documented."""

from fractions import Fraction


def optimum(data):
    """The best objective, or None if the instance is infeasible."""
    best = exact_optimum(data)
    return None if best is None else float(best)


def exact_optimum(data):
    tactical = data["problem"] == "tactical"
    jobs = sorted(data["jobs"], key=lambda job: job["start"])
    best = {0: Fraction(0)}  # the set of jobs served, as bits -> the most weight less cost
    for machine in data["machines"]:
        duties = _duties(jobs, machine, data.get("turnaround", 0), tactical)
        fresh = best
        for _ in range(min(machine.get("count", len(jobs) if tactical else 1), len(jobs))):
            grown = {}
            for served, value in fresh.items():
                for duty, gain in duties:
                    if not served & duty:
                        both, total = served | duty, value + gain
                        if total > grown.get(both, best.get(both, total - 1)):
                            grown[both] = total
            best, fresh = best | grown, grown
    if not tactical:
        return max(best.values())
    everything = (1 << len(jobs)) - 1
    return -best[everything] if everything in best else None


def _duties(jobs, machine, turnaround, tactical):
    chains = [()]
    for index, job in enumerate(jobs):
        if _takes(machine, job):
            longer = [(*chain, index) for chain in chains]
            chains += [c for c in longer if _fits([jobs[i] for i in c], machine, turnaround)]

    def gain(chain):
        if tactical:
            return -Fraction(str(machine.get("cost", 1)))
        return sum(Fraction(str(_weight(jobs[index], machine))) for index in chain)

    return [(sum(1 << index for index in chain), gain(chain)) for chain in chains[1:]]


def _weight(job, machine):
    return job["weights"][machine["id"]] if "weights" in job else job.get("weight", 1)


def _takes(machine, job):
    begin, end = machine.get("available", (job["start"], job["end"]))
    return (
        all(machine["id"] in job[key] for key in ("eligible", "weights") if key in job)
        and ("group" not in job or "groups" not in machine or job["group"] in machine["groups"])
        and begin <= job["start"]
        and job["end"] <= end
        and not any(
            down < up and down < job["end"] and job["start"] < up
            for down, up in machine.get("unavailable", ())
        )
    )


def _fits(chain, machine, turnaround):
    work = sum(job["end"] - job["start"] for job in chain)
    spread = chain[-1]["end"] - chain[0]["start"]
    return (
        (len(chain) == 1 or chain[-2]["end"] + turnaround <= chain[-1]["start"])
        and work <= machine.get("working_time", work)
        and spread <= machine.get("spread_time", spread)
    )
