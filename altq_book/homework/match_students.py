"""Find the student who is meant by a row of a class list or an export, or by a file's path.

Taking one student for another is worse than finding nobody. So the strongest likeness counts, a
number alone proves little, and a tie is never broken here.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from itertools import combinations
from typing import NamedTuple

from .class_list.header_words import normalize
from .class_list.students import ROUNDED_ID, Student
from .record import Handout

#: What is too common in a path to be somebody's id: one character, a small number or a year.
COMMON = re.compile(r".|\d\d|20[23]\d")
SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})


class Signs:
    """What a student can be known by, in forms that are equal however a system has spelt them."""

    def __init__(self, student: Student) -> None:
        self.student, self.email = student, student.email.casefold()
        ids = [x for x in (student.id, *student.other_ids) if x and not ROUNDED_ID.fullmatch(x)]
        # A list without names has the id or the email in the place of one.
        name = "" if student.name in (*ids, student.email) else student.name
        self.words = normalize(name).split()
        self.names = _run_together(name) | _run_together(name.casefold().translate(SPELT_OUT))
        # A spreadsheet drops leading zeros, and pandas adds a decimal.
        self.ids = {re.sub(r"^#?0*(?=.)|\.0$| ", "", x.casefold()) for x in ids}
        # A username is often the start of her email, and Moodle's paths have 71 for Participant 71.
        numbers = {re.sub(r"^(particip|teilnehm)\D*", "", x) for x in self.ids}
        self.aliases = {*self.ids, *numbers, self.email, self.email.partition("@")[0]} - {""}
        # Two who share none of these need not be compared.
        self.all = {*self.names, *self.aliases, student.name.casefold()}


class Likeness(NamedTuple):
    """The reasons to take two for one student. The strongest is first, so likenesses compare."""

    id_and_more: bool
    email_and_name: bool
    same_row: bool
    same_spelling: bool
    same_name: bool
    id_and_new_name: bool
    email_and_new_name: bool

    @property
    def kinds(self) -> set[str]:
        """Whether it rests on the "id", on the "email", on both or on neither."""
        id = {"id"} if self.id_and_more or self.id_and_new_name else set()
        return id | {"email"} if self.email_and_name or self.email_and_new_name else id


class Match(NamedTuple):
    """A row of a list, by its position from 0, and a handout that may be its student's."""

    row: int
    handout: Handout
    likeness: Likeness


class Roster:
    """The students who have a handout."""

    def __init__(self, handouts: Sequence[Handout]) -> None:
        self.members = [(x, Signs(x.student)) for x in handouts]
        self.names = {name for _, signs in self.members for name in signs.names}
        self.by_word: dict[str, set[int]] = defaultdict(set)
        self.by_key: dict[str, set[int]] = defaultdict(set)
        for i, (handout, signs) in enumerate(self.members):
            for word in signs.words:
                self.by_word[word].add(i)
            for text in (*signs.names, *signs.aliases, handout.file.removeprefix("set-")):
                self.by_key[_key(normalize(text).split())].add(i)

    def match(self, students: Sequence[Student], joining: bool) -> tuple[list[Match], list[Match]]:
        """Pair the rows of a list with handouts, one to one. Returns the pairs, and the ties.

        A list of students who may be `joining` has the class's own ids and emails. Any other list
        may have another kind of either, which shows in that none of them agrees.
        """
        rows = list(map(Signs, students))
        found = self._matches(rows, ("id", "email"), joining)
        if not joining:
            found = self._matches(rows, {kind for x in found for kind in x.likeness.kinds})
        pairs: list[Match] = []
        for likeness in sorted({x.likeness for x in found}, reverse=True):
            equal = [x for x in found if x.likeness == likeness]
            claims = Counter(claim for x in equal for claim in (x.row, x.handout.file))
            pairs += [x for x in equal if claims[x.row] == claims[x.handout.file] == 1]
            taken = {claim for x in pairs for claim in (x.row, x.handout.file)}
            found = [x for x in found if taken.isdisjoint((x.row, x.handout.file))]
        return pairs, found

    def find(self, student: Student) -> list[Handout]:
        """Return the handouts of those who are most like a student with an id of unknown kind."""
        found = self._matches([Signs(student)], ())
        best = max((x.likeness for x in found), default=None)
        return [x.handout for x in found if x.likeness == best]

    def is_name(self, text: str) -> bool:
        """Whether a text is somebody's name, id, username or email, and nothing more."""
        return _key(normalize(text).split()) in self.by_key

    def named_in(self, text: str, folder: bool = False) -> list[Handout]:
        """Return the handouts of the students whom the name of a file or a folder may be naming.

        A saved file is named after the owner of its handout, who counts only if nobody else does.
        """
        words = normalize(text[:255] if folder else re.sub(r"\.\w+$", "", text[:255])).split()
        hits = {
            (i, j): self.by_key[key] | self.by_word[key]  # her username may be another's surname
            for i, j in combinations(range(len(words) + 1), 2)
            if (key := _key(words[i:j])) in self.by_key
            and (not COMMON.fullmatch(key) or (folder and j - i == len(words)))
        }
        longest = [(i, j) for i, j in hits if sum(m <= i and j <= n for m, n in hits) == 1]
        saved, added = [], []
        for i, j in reversed(longest):
            if words[i - 1 : i] in (["answers"], ["set"]):
                saved.append(hits[i, j])
                del words[i - 1 : j]
            else:
                added.append(hits[i, j])
        others = [x for x in added or [self._partly(words)] if x and all(map(x.isdisjoint, saved))]
        named = others or saved or [set()]
        return [self.members[i][0] for i in sorted(set.intersection(*named) or set.union(*named))]

    def _partly(self, words: Sequence[str]) -> set[int]:
        """Return the students whose name is these words, with some added or left out."""
        given, found = {word for word in words if not word.isdecimal()}, set()
        for i in set().union(*(self.by_word[word] for word in given)):
            shared = given.intersection(own := set(self.members[i][1].words))
            if shared in (given, own) and (len(shared) > 1 or self._own(shared)):
                found.add(i)
        return found

    def _own(self, words: Collection[str]) -> list[str]:
        """Return those of the words that are part of just one student's name."""
        return [word for word in words if len(word) > 2 and len(self.by_word[word]) == 1]

    def _matches(
        self, rows: Sequence[Signs], kinds: Collection[str], joining: bool = False
    ) -> list[Match]:
        return [
            Match(i, handout, likeness)
            for i, row in enumerate(rows)
            for handout, signs in self.members
            if not row.all.isdisjoint(signs.all)
            and any(likeness := self._likeness(row, signs, kinds, joining))
        ]

    def _likeness(self, a: Signs, b: Signs, kinds: Collection[str], joining: bool) -> Likeness:
        """Compare a stranger `a` with a member `b`. Their `kinds` of sign can be compared."""
        id = bool(a.ids & b.aliases or b.ids & a.aliases)
        email = bool(a.email) and a.email == b.email
        name = bool(a.names & b.names)
        # Another list than the class's own may have "Wei Li" for "Li Wei", whoever else is in it.
        as_before = joining and a.student.name.casefold() == b.student.name.casefold()
        if "id" in kinds and a.ids and b.ids:
            possible = id
        else:
            possible = email or not ("email" in kinds and a.email and b.email)

        # A new name is no classmate's, and keeps something of the old one.
        new = a.names.isdisjoint(self.names)
        fewer, more = sorted((a.words, b.words), key=len)
        respelt = all(get_close_matches(word, more, cutoff=0.75) for word in fewer)
        shares_word = bool(set(a.words) & set(b.words))
        if "id" not in kinds:
            id_will_do = not fewer or any(word in "".join(a.words) for word in self._own(b.words))
        else:
            row_number = len(a.student.id) <= max(2, len(str(len(self.members))))
            id_will_do = respelt or (shares_word and not row_number)
        email_will_do = respelt or (shares_word and not joining)  # a family may share an address

        return Likeness(
            id and (name or email),
            email and name,
            possible and as_before and a.student.id == b.student.id,
            possible and as_before,
            possible and name,
            id and new and id_will_do,
            email and new and email_will_do,
        )


def _run_together(name: str) -> set[str]:
    """Return a name without spaces, as Canvas has it, starting from each of its words."""
    words = normalize(name).split()
    return {"".join(x[i:] + x[:i]) for i in range(len(words)) for x in (words, sorted(words))}


def _key(words: Sequence[str]) -> str:
    """Run the words together, unless they are all numbers, as the parts of a date are."""
    return ("" if any(map(str.isalpha, "".join(words))) else " ").join(words).lstrip("0")
