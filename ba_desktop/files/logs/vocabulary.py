"""The words that logs are written in. To teach the reader a language, add its words here.

Words are in lower case and without accents, as `fold` leaves them. Each list runs through English,
German, French, Spanish, Italian, Portuguese, Dutch, the Nordic languages, Polish, Czech and others.
"""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

_CONCEPTS = {
    "person": """participant participants particip patient patients person people subject client
        member members user pid ppt pt mrn subjid usubjid ptid patid teilnehmer teilnehmerin tn
        teilnehmende patientin proband probandin klient benutzer mitglied participante personne
        sujet utilisateur membre paciente persona sujeto usuario cliente miembro partecipante
        paziente utente soggetto pessoa utilizador deelnemer gebruiker deltagare deltager deltaker
        pasient osallistuja potilas henkilo asiakas uczestnik pacjent osoba ucastnik pacient
        subj resztvevo paciens katilimci hasta участник пациент учасник συμμετεχων ασθενης""",
    "id": """id uid identifier code ref kennung identifiant identificador codigo codice
        identificativo tunnus identyfikator kod azonosito код κωδικος""",
    "serial": "number no nr num serial sr lfd nummer numero numer cislo номер",
    "name": """name names surname forename firstname lastname nickname who vorname nachname nom
        prenom nombre apellido apellidos nome cognome naam voornaam achternaam namn navn nimi imie
        nazwisko jmeno prijmeni nev nume имя фио ονομα""",
    "date": """date dates datetime timestamp dt dat dte when datum zeitstempel zeitpunkt horodatage
        fecha data dato paivamaara pvm tarih дата ημερομηνια""",
    "time": """time hour minute epoch unix zeit uhrzeit heure hora tiempo ora orario tijd tijdstip
        tid klockslag aika godzina czas cas ido saat время ωρα""",
    "day": "day tag jour dia giorno dag paiva dzien den nap день",
    "week": """week weeks weekly wk woche kw semaine semana semanal settimana vecka uge uke viikko
        tydzien tyden неделя""",
    "month": "month months monthly monat mois mes mese maand manad maned kuukausi miesiac mesic",
    "year": "year jahr annee ano anno jaar ar vuosi rok",
    "weight": """weight weights wt wgt bw weigh weighin weighins weighed bodyweight gewicht poids
        pesee peso gewogen vikt vaegt vekt paino waga vaha hmotnost suly testsuly testtomeg greutate
        tezina teza kilosu agirlik вес вага βαρος""",
    "steps": """steps step stepcount pedometer schritte schritt schrittzahl pas pasos passi passos
        stappen steg skridt skritt askeleet askelta askelmaara kroki krokow kroky kroku lepesek
        lepes lepesszam pasi koraci adim шаги шагов кроки βηματα""",
    "goal": """goal goals target ideal desired ziel vorgabe soll objectif cible objetivo meta
        obiettivo doel mal maal tavoite cel cil obiectiv hedef цель στοχος prescribed
        recommended""",
    "visit": """visit visits session sessions appointment appt counselling counseling consultation
        meeting besuch termin sitzung beratung visite seance rdv visita consulta sesion cita seduta
        incontro sessao bezoek afspraak consult besok besog kaynti wizyta navsteva vizit vizita
        визит επισκεψη""",
    "attended": """arrived showed came
        attended attendance attend seen present anwesend anwesenheit teilgenommen
        presence asistencia asistio presenza presente presenca aanwezig narvaro obecnosc""",
    "start": """start starting baseline initial enrolment enrollment enrol enroll enrolled joined
        rand randomised randomized randomisation randomization bl base randomisierung einschluss
        intake beginn anfang debut depart inicio inicial inizio iniziale begin poczatkowa""",
    "late": """end ending finish to created create creation updated update modified entered uploaded
        submitted submission submit completion received exported printed imported filed
        sync synced ende fin fine gmt utc""",
    "age": "age alter edad eta idade leeftijd alder ika wiek vek возраст",
    "height": """height ht grosse groesse taille altura estatura talla altezza statura lengte langd
        hojde hoyde pituus wzrost vyska рост""",
    "sex": "sex gender geschlecht sexe genre sexo genero sesso geslacht kon kjonn sukupuoli plec",
    "unit": "unit units uom einheit unite unidad unita unidade eenheid enhet jednostka",
    "value": """value values val amount actual result qty quantity count wert ist tatsachlich valeur
        reel valor real valore effettivo waarde werkelijk varde wartosc""",
    "device": "device source quelle gerat appareil dispositivo fuente",
    "bmi": "bmi imc",
    "average": """average avg mean median durchschnitt mittelwert moyenne moyen promedio media medio
        gemiddelde gemiddeld""",
    "total": """total totals subtotal sum overall summe gesamt insgesamt totale totaal totalt summa
        suma razem celkem yhteensa итого всего""",
    "running": "cumulative running kumuliert cumul acumulado",
    "kg": "kg kgs kilo kilos kilogram kilograms kilogramm kilogrammes kilogramos кг κιλα",
    "lb": "lb lbs pound pounds libras libra livres libbre",
    "st": "st stone stones",
    "g": "g gram grams gramm grammes",
    "oz": "oz ounces",
    "thousands": "k thousands",
    "filler": """of the in on at per a and or my your s body daily measured measurement measure
        recorded record reading log logs logged entry taken walked activity calendar local current
        today todays scale home clinic self reported morning evening am pm study full first last
        family given held status type was did has have is what many how cm m inch inches ft years
        yrs yyyy yy mm dd hh ss ms y n v yes this you hk sheet table export report summary
        aggregates merged tracker fitbit garmin withings apple health der des im pro anzahl messung
        mess korper tages tabelle blatt de du d l la le en par mesure corporel feuil feuille del el
        por corporal medicion diario diarios hoja di corporeo misurazione giornalieri giornaliero
        foglio do da medicao folha planilha aantal van meting lichaam blad mass masse masa massa
        please enter provide select choose are do were for which about it i we us our me now new
        take walk
        antal liczba pomiaru ciala arkusz
        pocet mereni list тела количество""",
    "elsewhen": """birth dob born death previous prev next due planned scheduled booked geburt
        geburts naissance nacimiento nascita nascimento geboorte urodzenia narozeni diagnosis
        prior earlier former ago dosing dose dry adjusted predicted expected usual prepregnancy
        vorwoche vorheriges letztes precedent anterior precedente vorig vorige
        missed cancelled canceled verpasst abgesagt annule manque cancelada gemist""",
    "not theirs": """coach staff counsellor counselor nurse doctor provider site org group cohort
        class event instrument instance uuid mac pkg package file row phone email manual state
        mobile""",
    "other": """fat free lean muscle bone water hydration protein visceral skeletal loss lost gain
        change diff difference delta percent pct index trend smoothed moving min max minimum maximum
        lowest highest note notes comment comments remarks distance km
        miles meters metres mins minutes duration length speed cadence floors elevation heart
        pulse sleep asleep blood glucose systolic diastolic bp waist hip complete met reached
        achieved remaining left control standard level rating score food meal exercise workout reps
        lifted percentile excess address zip postal metabolic zone offset fett muskel
        knochen wasser differenz
        abnahme verlust veranderung bemerkung gras grasse graisse musculaire osseuse maigre
        perte grasa muscular osea magra perdida cambio grassa grasso perdita gordura perda vet spier
        verschil""",
}
_ENERGY = """calories calorie cal cals kcal kcals kj energy bmr tdee kalorien kalorier calorias
    calorieen kalorie energie energia калории ккал"""
_CONCEPTS["other"] += f" {_ENERGY}"
CONCEPTS = {
    word: concept for concept, words in _CONCEPTS.items() for word in words.casefold().split()
}

KINDS = frozenset(["type", "status", "typ", "art", "statut", "tipo", "estado", "stato", "soort"])
"""`Patient type` describes people, and does not name them."""

WHOLE_HEADINGS = {
    "contact": """contact contacttype contactkind kindofcontact typeofcontact kontakt kontaktart
        contacto tipodecontacto typedecontact""",
    "make-up": "makeup makeupsession makeupclass ismakeup makeupflag makeupyn makeupfor mu",
    "activity minutes": "activityminutes",
    "own field": "gluctest gdm risktest asian eligibility",
    "maintenance session": "maintenancesession",
    "hba1c": "hba1c a1c hba1c% a1c% hba1cpercent hba1cmmolmol",
    "class": "class classname classid classcode cohort cohortid cohortname kurs klasse clase",
    "coach": "coach coachname coachid lifestylecoach healthcoach",
}
"""By the value of each `Meaning`: headings, without their spaces, that have it only as a whole."""

_THEIRS = r"((participant|patient|client|member|primary|preferred|main|best|home|contact) )*"
DETAIL_HEADINGS = {
    "best time": re.compile(
        r"(best|preferred|good) (\w+ )?(times?|hours)( .*)?|when to (call|phone)|"
        r"(call|contact) time preference|availability"
    ),
    "phone": re.compile(
        _THEIRS + r"((tele|cell|mobile)? ?phone|cell|mobile|tel|ph|telefon[eo]?|handy|movil|"
        r"celular|portable|contact|number)( (number|no|num|info|1|cell|mobile|home))*"
    ),
    "email": re.compile(_THEIRS + r"(e ?mail|correo|courriel)( address)?"),
    "payer": re.compile(
        r"((primary|health) )?(pay[eo]r|insurance|insurer|ins|coverage|health plan)"
        r"( ?(source|type|plan|name|provider|carrier|company))?"
    ),
    "note": re.compile(r"(\w+ ){0,2}(notes?|comments?|remarks?|bemerkung(en)?|notas?|remarques?)"),
}
"""By the value of each `Meaning`: whole headings, as lower-case words with a space between."""
TOPIC = re.compile(
    r"((session|class) )?(topics?|lessons?|modules?|theme|thema|tema)( (title|name))?|session title"
)
ABOUT_CALLS = re.compile(r"\b(calls?|called|outreach|(phone|contact) (log|attempts))\b")
CALL_RESULTS = {
    "Voicemail": re.compile(r"\b(voice ?mail|l?vm|lm(om|tcb)?|left (a )?(message|msg))\b"),
    "No answer": re.compile(
        r"\b(no (answer|reply|response)|busy|wrong number|disconnected|unreachable|"
        r"(not|t|unable to) (reach|answer)\w*)\b|^n ?a$"
    ),
    "Reached": re.compile(r"\b(reached|spoke|talked|answered|connected|completed|successful)\b"),
}
"""By the value of each `AttemptResult`. The first that fits stands."""
WEEKLY_ACTIVITY = re.compile(
    r"((weekly|total|physical) )*(activity|exercise|pa|active(?= min))( (log|tracker))?"
    r"( (minutes|mins?))?( (per|a|this|last))?( (week|wk))?( (minutes|mins?))?|"
    r"(weekly )?(minutes|mins?) (of )?(physical )?(activity|exercise|pa|active)( (per )?(week|wk))?"
)
"""A heading, or the title of a grid."""
ACTIVITY_SINCE = re.compile(
    r"((total|physical|activity|active|exercise|pa|minutes|mins?|of) )+since (the )?"
    r"(last|previous) (session|class|visit|meeting)( attended)?( minutes| mins?)?"
)

_WORDS = {
    "status": "status state outcome disposition stat statut estado stato",
    "site": "site clinic centre center facility practice hospital location branch standort",
    "method": "method type kind source",
    "initials": "initials initialen initiales iniciales login alias pseudonym handle",
    "one record": """response submission entry encounter enc csn order observation obs reading
        measurement transaction booking form row line sample result""",
    "stamp": """timestamp temporal stamp zeitstempel horodateur horodatage tijdstempel tidsstempel
        carimbo entry logged added saved start""",
    "today": "today todays current now new this measured actual scale aktuell heute actuel",
    "energy": _ENERGY,
    "event": "event timepoint visit wave",
    "since": "since from after post elapsed seit nach depuis apres desde dopo",
    "no count": "per last left until calendar iso kw old pregnant gestation gestational",
    "part of day": """am pm morning mornings afternoon evening night noon midday daytime overnight
        morgens vormittag nachmittag mittags abends matin soir manana tarde noche""",
    "part of steps": """work home leisure lunch commute commuting school before after during outside
        indoor indoors outdoor outdoors walk walking run running other rest arbeit freizeit""",
}
WORDS = {group: frozenset(words.split()) for group, words in _WORDS.items()}
"""Words that tell two columns of one meaning apart. Unlike a concept, a word may be in several."""
_PERIODS = {
    "days": "day days dy vsdy ady tag tage jour jours dia dias giorno giorni dag dagen dagar",
    "weeks": """week weeks wk wks woche wochen semaine semaines semana semanas settimana settimane
        weken vecka veckor uge uke viikko tydzien tyden""",
    "months": """month months mo mos mth mths mnth monat monate mois mes meses mese mesi maand
        maanden manad maned kuukausi miesiac mesic""",
    "years": "year years yr yrs jahr jahre",
}
PERIODS = {word: unit for unit, words in _PERIODS.items() for word in words.split()}
"""The units in which time is counted from a start."""
HOURS = {"am": 8, "a m": 8, "morning": 8, "noon": 12, "midday": 12, "afternoon": 15, "pm": 18}
HOURS |= {"p m": 18, "evening": 19, "night": 22, "morgens": 8, "mittags": 12, "abends": 19}
"""Only to tell the parts of a day apart, and to put them in order."""
DAYS_AGO = {"today": 0, "yesterday": 1, "day before yesterday": 2, "2 days ago": 2, "3 days ago": 3}
SCALE_TAGS = {"DT": "Date", "Da": "Date", "Ti": "Time", "TI": "Time", "Wk": "Weight", "MI": "BMI"}
SCALE_TAGS |= {"Hm": "Height", "AG": "Age", "rD": "Calories"}
"""The headings that the tags on a Tanita scale's memory card stand for."""
MEASURE_CODES = {"29463-7": "weight", "3141-9": "weight", "55423-8": "steps", "41950-7": "steps"}
"""LOINC's."""

PHRASES = {
    "body mass index": "bmi",
    "body mass": "weight",
    "body age": "metabolic age",
    "masse corporelle": "poids",
    "masa corporal": "peso",
    "massa corporea": "peso",
    "masa ciala": "waga",
    "масса тела": "вес",
    "nombre de pas": "pas",
    "rendez vous": "rdv",
    "so far": "total",
    "in person": "visit",
    "face to face": "visit",
    "record id": "study id",
    "study id": "participant id",
    "family members": "name",
    "family member": "name",
    "data source": "source",
    "sex at birth": "sex",
    "last weight": "previous weight",
    "last visit": "previous visit",
    "last week": "previous week",
    "last weeks": "previous week",
    "last month": "previous month",
    "last session": "previous session",
    "last time": "previous",
    "last weigh": "previous weigh",
    "last recorded": "previous",
    "last known": "previous",
    "old weight": "previous weight",
    "weight yesterday": "previous weight",
    "yesterday s weight": "previous weight",
    "pre pregnancy": "prepregnancy",
    "this week": "today",
    "this weeks": "today",
    "this time": "today",
    "pat id": "patient id",
    "e mail": "email",
    "first weight": "start weight",
    "time stamp": "timestamp",
    # CDISC's names for the date and the start.
    **dict.fromkeys(("vsdtc", "adt", "adtm"), "date"),
    **dict.fromkeys(("rfstdtc", "trtsdt", "randdt"), "start date"),
    "marca temporal": "timestamp",
}

_YES = """yes y true t x ✓ ✔ ☑ ✅ v p ok done held came seen attended present checked complete
    completed ja j wahr oui o vrai si s verdadero vero sim waar tak ano kylla igen да ναι anwesend
    presente aanwezig"""
_NO = """no n false f unchecked nein falsch non faux falso nao nee onwaar nej nei ei nie ne nem
    нет οχι"""
YES, NO = frozenset(_YES.split()), frozenset(_NO.split())
MISSED = re.compile(
    r"miss|absente|abs|a|exc|n ?s|sick|ill|away|holiday|vacation|fehlt|ausente|assente|afwezig|"
    r"e|u|faltou|(on )?leave|on (holiday|vacation)|"
    r"(patient |pt )?(missed|absent|no ?show(ed)?|dna|fta|lwbs|(un)?excused|late cancel\w*|"
    r"(did not|didn t|not|failed to) (attend|show|arrive|come|seen)\w*|no answer|not reached|"
    r"left without|abwesend|nicht erschienen|no asistio)( .*)?"
)
HELD = re.compile(
    r"(attended|arrived|held|seen|kept|show(ed)?|completed?|comp|fulfilled|finished|present|"
    r"check(ed)? ?(in|out)|erschienen)"
    r"( (late|on time|up|in person|by .*|and .*|but .*|appointment|visit))?"
)
WAS_THERE = re.compile(
    r"l|here|(came )?late( arrival| \d+ ?min\w*)?|\d+ ?min\w* late|tardy|left early|came but .*|"
    r"verspatet|(en )?retard"
)
"""In a register, someone who came late or left early came."""
NOT_HELD = re.compile(
    r"(\w+ )?(cancel\w*|canc|cx|re ?scheduled?|re ?booked|postponed|bumped|abgesagt|annule)( .*)?|"
    r"scheduled|sch|booked|planned|pending|(un)?confirmed|future|upcoming|proposed|tentative|"
    r"wait ?list(ed)?|requested|geplant"
)
"""Neither held nor missed."""
WITHDRAWN_ROW = re.compile(
    r"(\w+ ){0,2}(deleted|voided|retracted|in error|geloscht|supprime)( .*)?|delete|void|erroneous|"
    r"survey preview|survey test|spam|wrong (patient|person)( .*)?"
)
"""Wherever it stands in a row, the row is no record."""
BAD_STATUS = re.compile(
    r"errors?|invalid|removed?|excluded?|ignored?|discard(ed)?|rejected|duplicate|trash(ed)?|del|"
    r"superseded|struck out"
)
"""The same, but only under a heading such as `Status`, or as the heading of a flag."""
NOT_MEASURED = re.compile(r"(dosing|estimated?|ideal|dry|adjusted|target|goal)( body)?( weight)?")
"""The same, under a heading such as `Method` or `Weight type`."""
LEFT = re.compile(
    r"(?<!not )(?<!almost )(?<!nearly )\b(dropped out|drop ?out|withdr(ew|awn)|discontinued|"
    r"left (the )?(program\w*|class|group|study)|lost to follow ?up|ausgeschieden)\b|"
    r"^(left|quit|dropped)$"
)
MAKE_UP = r"(?:m[ /.-]?u\.?|ma[kd]e.?up)"
KINDS_OF_VISIT = re.compile(
    r"(visit|session|week|month|v|s) ?\d+.*|baseline|initial|intake|follow ?up.*|core|"
    r"in person|face to face|phone|telephone|video|online|virtual|group|individual|visit|"
    rf"session|counsell?ing|{MAKE_UP}"
)
NO_READING = frozenset(
    {"", "na", "n a", "nan", "null", "none", "nil", "nd", "n d", "k a", "missing", "unknown", "unk"}
)
SEXES = {
    "female": "f w k female woman weiblich frau femme feminin mujer femenino femmina donna "
    "feminino mulher vrouw kvinna kvinde kvinne nainen kobieta zena ж",
    "male": "m h male man mannlich mann homme masculin hombre masculino maschio uomo homem mand "
    "mies mezczyzna muz м",
}

_MONTHS = (
    "january february march april may june july august september october november december",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janner feber mrz april maj juni juli augusti september oktober november desember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "januari februari mrt april mei juni juli augustus september oktober november december",
    "januar februar marts april maj juni juli august september oktober november december",
    "stycznia lutego marca kwietnia maja czerwca lipca sierpnia wrzesnia pazdziernika listopada "
    "grudnia",
    "styczen luty marzec kwiecien maj czerwiec lipiec sierpien wrzesien pazdziernik listopad "
    "grudzien",
    "ledna unora brezna dubna kvetna cervna cervence srpna zari rijna listopadu prosince",
    "tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesakuuta heinakuuta elokuuta "
    "syyskuuta lokakuuta marraskuuta joulukuuta",
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
)
_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "segunda terca quarta quinta sexta sabado domingo",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "mandag tisdag onsdag torsdag fredag lordag sondag",
    "poniedzialek wtorek sroda czwartek piatek sobota niedziela",
)


def _abbreviations(languages: tuple[str, ...], shortest: int, first: int) -> dict[str, int]:
    """Every way to cut each name short. Where two languages clash, the earlier one stands."""
    return {
        name[:length]: number
        for names in reversed(languages)
        for number, name in enumerate(names.split(), start=first)
        for length in range(shortest, len(name) + 1)
    }


MONTHS = _abbreviations(_MONTHS, 3, first=1)
WEEKDAYS = _abbreviations(_WEEKDAYS, 2, first=0)

_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "ı": "i", "đ": "d"})
_CAMEL = re.compile(
    r"(?<=[a-z]{2})(?=[A-Z])|(?<=\bIs|\bNo)(?=[A-Z][a-z])|(?<=[A-Z])(?=[A-Z][a-z]{2})"
)
_NAMESPACE = re.compile(r"^com\.samsung\.(\w+\.)+(?=\w+$)", re.I)
_WORD = re.compile(r"\d+|[^\W\d_]+|[%✓✔☑✅]")


def fold(text: str) -> str:
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if not unicodedata.combining(c)).translate(_PLAIN_LETTERS)


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """`WeightKg`, `weight_kg` and `Weight (kg)` are the same two words."""
    return tuple(_WORD.findall(spaced(text)))


def spaced(text: str) -> str:
    """Folded, with a space wherever a capital began a new word."""
    return fold(_CAMEL.sub(" ", _NAMESPACE.sub("", text)))
