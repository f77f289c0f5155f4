import numpy as np
from playwright.sync_api import expect


def test_the_cramping_lesson(lab):
    crossover, landscape, player = lab.run_lesson("08-cramping")
    crossover.set("find", "fewest edges")
    expect(crossover.sentence).to_contain_text("2 has the fewest")
    crossover.screenshot("edge-recombination")
    crossover.set("find", "closed")
    expect(crossover.sentence).to_contain_text("The tour closes")

    expect(landscape.sentence).to_contain_text("0.4 of the range apart (factor 0.820)")
    first, second = landscape.handles
    landscape.drag(second, first)
    expect(landscape.sentence).to_contain_text("(factor 0.70")
    landscape.set("d_f", 1)
    expect(landscape.sentence).to_contain_text("(factor 1.000)")
    landscape.set("d_f", 0.5)
    landscape.set("solutions", 4)
    assert len(landscape.handles) == 4
    landscape.screenshot("cramping-landscape")

    player.set("find", "new best")
    expect(player.sentence).to_contain_text("That is the best yet")
    player.screenshot("mcc")
    player.click("into")
    expect(player.sentence).to_contain_text("Solution 1: After crossover the child has 16 edges")
    expect(player.root.locator(".lit")).to_contain_text("cross them")


def test_tours_are_rewired_by_dragging(lab):
    (tours,) = lab.run_cells(
        "t1 = ev.problems.TSP.t1()",
        "ev.playgrounds.cramping(t1, solutions=t1.optimal_tours()[[0, -1]])",
    )
    expect(tours.sentence).to_contain_text("quality 1.000 and 1.000")
    tours.drag(*np.array(tours.handles)[[0, 15]].tolist())
    expect(tours.sentence).to_contain_text("and 1.000")
    expect(tours.sentence).not_to_contain_text("quality 1.000")
    tours.screenshot("cramping-tours")


def test_the_niching_lesson_steps_into_single_decisions(lab):
    plain, _, crowding, sequential = lab.run_lesson("07-niching")
    plain.click("forward")
    expect(plain.sentence).to_contain_text("198 tournaments")
    plain.click("into")
    expect(plain.status).to_contain_text("tournament")
    expect(plain.root.locator("output").last).to_have_text("1 of 198")
    plain.click("back")
    expect(plain.sentence).to_contain_text("198 tournaments")
    expect(crowding.sentence).to_contain_text("takes its place")
    crowding.screenshot("crowding")
    sequential.set("find", "peak found")
    expect(sequential.sentence).to_contain_text("Peak 3 is recorded")
    sequential.screenshot("sequential")
