"""For each exercise, any input that its statement allows. This shares nothing with the checker's cases."""

import math
from itertools import accumulate, pairwise


class Inputs:
    """One input's numbers are all of a kind. They are multiples of a power of two, so sums are exact."""

    def __init__(self, random):
        self.random = random
        self.unit = 2.0 ** random.choice([0, 0, 0, 1, -1, -3, -9, -35, -70, 33, 90])
        self.reach = random.choice([1, 2, 3, 6, 40])
        self.origin = random.choice([0, 0, 0, -1, -self.reach, -500, 500])
        self.size = random.choice([1, 2, 2, 3, 3, 4, 5, 8, 15])
        self.width = random.choice([2, 2, 2, 3, 4, 8])

    def length(self, least=0):
        return self.random.randint(least, self.reach) * self.unit

    def place(self):
        return self.origin * self.unit + self.length()

    def point(self, width=None):
        return tuple(self.place() for _ in range(width or self.width))

    def points(self, least=1, width=None):
        return [self.point(width) for _ in range(self.random.randint(least, max(self.size, least)))]

    def front(self, width=None):
        found = list(dict.fromkeys(self.points(8, width)))
        return [p for p in found if not any(q != p and all(map(float.__le__, q, p)) for q in found)]

    def order(self, size):
        return self.random.sample(range(size), size)

    def rising(self, how_many):
        return list(accumulate([self.place(), *(self.length(1) for _ in range(how_many - 1))]))

    def table(self, size, entry):
        upper = [[entry() for _ in range(size)] for _ in range(size)]
        return [
            [0 if i == j else upper[min(i, j)][max(i, j)] for j in range(size)] for i in range(size)
        ]

    def share(self):
        return self.random.choice([0, 1, self.random.random(), self.random.random()])

    def swap(self):
        return self.order(self.size), *self.random.choices(range(self.size), k=2)

    def fits(self):
        weights = [self.length() for _ in range(self.size)]
        return (
            self.random.choices([0, 1], k=self.size),
            weights,
            self.length() * self.random.randint(1, 4),
        )

    def dominates(self):
        width = self.random.choice([1, self.width])
        return self.point(width), self.point(width)

    def hypervolume(self):
        return self.points(width=2), self.point(2)

    def nondominated(self):
        return (self.points(),)

    ranks = nondominated

    def cycle_crossover(self):
        return self.order(self.size), self.order(self.size)

    def replacement(self):
        members = self.points(2)
        best = tuple(
            min(column) - self.random.choice([0, 0, self.unit]) for column in zip(*members)
        )
        return self.point(), *self.random.sample(members, 2), best, members

    def decode(self):
        return self.order(self.size), *self.fits()[1:]

    def crowding_distance(self):
        front = self.front(min(self.width, 3))[:4]
        return (front + self.random.choices(front, k=self.random.choice([0, 0, 1])),)

    def tournament(self):
        room = [
            self.random.choice([math.inf, self.length(), self.length()]) for _ in range(self.size)
        ]
        return (
            *self.random.choices(range(self.size), k=2),
            self.random.choices(range(3), k=self.size),
            room,
        )

    def fuc(self):
        members = self.front()
        return members, self.point(), len(members) + self.random.choice([0, 0, 1, 5])

    def coverage(self):
        return self.points(), self.points()

    igd = spea_fitness = coverage

    def thin(self):
        return self.points(width=self.width - 1), self.length()

    def nearest(self):
        target = self.point()
        solutions = {round(math.dist(x, target) / self.unit, 6): x for x in self.points()}
        return [(self.point(2), x) for x in solutions.values()], (self.point(2), target)

    def niche_counts(self):
        return self.table(self.size, self.length), self.length(1)

    def derating_factor(self):
        return [self.length() for _ in range(self.size - 1)], self.length(1)

    def edge_distance(self):
        return self.order(self.size + 3), self.order(self.size + 3)

    def cramping_fitness(self):
        size = min(self.size + 1, 7)
        return [self.share() for _ in range(size)], self.table(size, self.share), self.share()

    def tour_length(self):
        cities = self.points(3, width=2)
        return cities, self.order(len(cities))

    def degree(self):
        return (self.random.choices([True, False], k=self.size),)

    def split(self):
        low, cut, high = self.rising(3)
        return low, high, cut, self.random.random() < 0.5

    def can_mate(self):
        return tuple(self.rising(2)), tuple(self.rising(2))

    def effect_size(self):
        return tuple([x for (x,) in self.points(width=1)] for _ in range(2))

    def tchebycheff(self):
        ideal = self.point(self.width - 1)
        return tuple(x + self.length() for x in ideal), tuple(self.share() for _ in ideal), ideal

    def contributions(self):
        return (list(zip(self.rising(self.size + 1), self.rising(self.size + 1)[::-1])),)

    def constraint_dominates(self):
        a, b = self.dominates()
        return (
            a,
            self.length() * self.random.randint(0, 1),
            b,
            self.length() * self.random.randint(0, 1),
        )

    def violation(self):
        return ([self.length() - self.length() for _ in range(self.size)],)

    def shortfalls(self):
        return (self.front(self.random.choice([1, self.width])),)

    knee = shortfalls

    def best_within(self):
        points = self.points(width=2)
        return points, self.random.choice(points)[0] + self.length() * self.random.randint(0, 1)

    def directions(self):
        objectives = self.random.randint(1, 4)
        return objectives, self.random.randint(1, 12 // objectives)

    def associate(self):
        point, *lines = ([self.length() for _ in range(self.width)] for _ in range(self.size + 1))
        for line in lines:
            line[self.random.randrange(self.width)] += self.unit
        return tuple(point), list(map(tuple, lines))

    def next_niche(self):
        survivors, waiting = (self.random.choices(range(self.reach + 1), k=self.size) for _ in "ab")
        waiting[self.random.randrange(self.size)] += 1
        return survivors, waiting

    def variance(self):
        cuts = sorted([0, 16, *self.random.choices(range(17), k=self.size - 1)])
        loads = [self.random.randint(-3, 3) for _ in range(self.size)]
        covariance = [[a * b * self.unit for b in loads] for a in loads]
        return [(b - a) / 16 for a, b in pairwise(cuts)], covariance

    def few_assets(self):
        genes = [self.length() for _ in range(self.size)]
        genes[self.random.randrange(self.size)] += self.unit
        return genes, self.random.randint(1, self.size + 2)

    def mean_return(self):
        return ([self.length(1) for _ in range(self.size + 1)],)
