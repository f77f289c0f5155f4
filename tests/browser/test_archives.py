from playwright.sync_api import expect


def test_the_sort_and_nsga2(lab):
    sort, _, sbx, player = lab.run_lesson("04-ranking-and-crowding")
    sort.click("forward")
    expect(sort.sentence).to_contain_text("That brings 2 solutions to 0: front 1")
    sort.screenshot("sort")
    sbx.click("forward")
    expect(sbx.sentence).to_contain_text("Mutation")
    expect(player.sentence).to_contain_text("which does not fit whole")
    player.screenshot("nsga2")
    player.click("out")
    expect(player.sentence).to_contain_text("largest crowding distance survive")


def test_offers_streams_and_capacity(lab):
    single, three, repair, player = lab.run_lesson("05-archives")
    single.click("forward")
    expect(single.sentence).to_contain_text("The archive loses its best f1")
    single.screenshot("fuc")

    three.set("offered", 80)
    assert [row[2] for row in three.table[1:]] == ["5", "5", "5"]
    assert int(three.table[1][4]) > 0 and three.table[3][5] == "0"
    three.set("capacity", 3)
    assert [row[2] for row in three.table[1:]] == ["3", "3", "3"]
    three.screenshot("archives")
    three.point_at((0.4, 0.145))
    assert [row[1:3] for row in three.table[1:]] == [["displaces", "1"]] * 3

    repair.screenshot("repair")
    player.set("find", "evicts")
    expect(player.sentence).to_contain_text("nearest in objective space")
    player.screenshot("fpga")


def test_cells(lab):
    (player,) = lab.run_lesson("06-space-partition")
    expect(player.sentence).to_contain_text("colonists")
    player.screenshot("colonise")
    player.set("find", "thin")
    expect(player.sentence).to_contain_text("to submit")
    player.set("find", "equation 4")
    expect(player.sentence).to_contain_text("distance from the origin")
    player.screenshot("equation-4")
