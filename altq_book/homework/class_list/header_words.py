"""The words, in many languages, that identify a class list's columns and its non-student rows."""

import re
import unicodedata


def normalize(text: str) -> str:
    """Reduce a text to its words, without case, accents or punctuation.

    >>> normalize(" N° d’Étudiant (SID)")
    'n d etudiant sid'
    """
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text).casefold())
    return " ".join(words(plain))


def words(text: str) -> list[str]:
    """Split a text into runs of letters and digits, with their combining marks."""
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text).split()


def _headers(listed: str) -> list[str]:
    return [normalize(header).replace(" ", "") for header in listed.split(",")]


#: The headers for each part of a student. Where a list has several, the earlier one is preferred.
HEADERS = {
    "name": _headers(
        "name, full name, student name, student's name, student full name, name of student, names,"
        "student names, display name, sortable name, participant name, learner name, user full "
        "name, last name first name, surname first name, first name last name, first name surname,"
        "last first, student, students, learner, participant, pupil, candidate, vollständiger name,"
        "teilnehmer, nom complet, nom et prénom, nom prénom, nom, étudiant, nombre completo, nombre"
        " y apellidos, apellidos y nombre, nombre, alumno, estudiante, nome completo, nome, aluno,"
        "naam, navn, namn, nimi, imię i nazwisko, ad soyad, фио, студент, ονοματεπώνυμο,"
        "姓名, 氏名, 名前, 学生, 이름, 성명, नाम, الاسم, שם"
    ),
    "first": _headers(
        "first name, given name, given names, forename, forenames, first names, student first name,"
        "first, given, fname, preferred name, preferred first name, vorname, prénom, nombres,"
        "voornaam, fornavn, förnamn, etunimi, imię, jméno, keresztnév, ad, имя, όνομα, 名"
    ),
    "last": _headers(
        "last name, surname, family name, student last name, student surname, last, family, lname,"
        "nachname, familienname, nom de famille, apellidos, apellido, sobrenome, cognome,"
        "achternaam, etternavn, efternavn, efternamn, sukunimi, nazwisko, příjmení, vezetéknév,"
        "soyad, фамилия, επώνυμο, 姓"
    ),
    "id": _headers(
        "id, student id, sid, id number, org defined id, student number, student no, student id"
        "number, id no, matriculation number, matric no, registration number, reg no,"
        "roll number, roll no, candidate number, university id, sis user id, sis id, user id, uid,"
        "emplid, matrikelnummer, id nummer, numéro d'étudiant, numéro d'identification, número de "
        "id, matrícula, studentnummer, 学号, 学籍番号, 학번, net id, identifier, username, login,"
        "login id, sis login id"
    ),
    "email": _headers(
        "email, email address, student email, student email address, primary email, university "
        "email, school email, mail, email id, e-mail-adresse, courriel, adresse de courriel,"
        "correo, correo electrónico, dirección de correo, 邮箱, メール, メールアドレス"
    ),
    "role": _headers("role, roles, course role, user role, rolle, rol"),
    "status": _headers("status, enrollment status, enrolment status, enrollment state"),
}

#: What a course system adds to the name of a column of marks.
ADDITIONS = re.compile(r"(?i) *(\(\d+\)|(\[.*\] *)?\|\d+|Points Grade.*|<.*>)$")

#: A header that is not listed above often has one of these in it.
HEADER_WORDS = re.compile(
    r"\b(\w*names?|nomes?|id|mail|email|class|list|roster|course|section|group|who|person|people"
    r"|members?|marks|grades?|score|column|field|learners?|participants?|attendees?|students)$"
    r"|^(class|list|roster|course|students)\b"
)

#: A whole name that is nobody's.
NOT_A_STUDENT = re.compile(
    r"points( possible)?|possible points|max(imum)? (points|marks?|score)|(due )?date|out of"
    r"|(test|demo|sample|preview) (student|user)|student (test|view)|.*(previewuser|zzdemo).*"
    r"|((sub|grand|class|overall|course|group|section) )?(sub)?(totals?|averages?)( .*)?"
    r"|((class|overall|course) mean|(mean|median) (score|mark|grade))|avg|median|minimum|maximum"
    r"|(std|standard) ?dev\w*|stdev|highest|lowest|n a|tba|tbd|notes?|muted|manual posting"
    r"|(generated|exported|printed|downloaded|created|updated|last updated|report|end of|number of"
    r"|no of|count of)\b.*|page \d.*|(section|group|team|lab|tutorial|term|semester) \w{1,3}"
    r"|\d+ (students?|rows?|records?|participants?|users?)\b.*"
    r"|summe|gesamt\w*|durchschnitt|mittelwert|moyenne|promedio|totale|totaal|razem|celkem|итого"
    r"|всего|среднее|συνολο|合計|合计|总计|平均"
)
#: A row of figures in a list of full names, and otherwise somebody's first name.
SUMMARIES = ("max", "min", "mean", "sum", "count", "mode", "range", "suma")
STAFF = re.compile(
    r"\b(teacher|instructor|lecturer|professor|tutor|ta|assistant|grader|reader|observer|designer"
    r"|manager|admin|administrator|staff|trainer)(enrollment)?\b"
)
WITHDRAWN = re.compile(r"\b(dropped|withdrawn|unenrolled|deleted|inactive)\b")


def classify_header(header: str) -> tuple[str, int] | None:
    """Return what a column with this header holds, such as "id", and the header's rank.

    Both come from HEADERS, and a lower rank is preferred. An unknown header gives None.
    """
    spelt = re.sub(r"\(.*\)|\[.*\]", "", header.replace("#", " number"))
    key = normalize(spelt).replace(" ", "")
    return next(((part, x.index(key)) for part, x in HEADERS.items() if key in x), None)
