"""The words that files use, in English, Spanish, Portuguese, French and Indonesian.

All are in small letters and without accents, as `folded` gives them.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import Any


def folded(text: str) -> str:
    """Text in small letters and without accents."""
    if not text.isascii():
        apart = unicodedata.normalize("NFKD", text)
        text = "".join(letter for letter in apart if not unicodedata.combining(letter))
    return text.casefold()


def _meanings(spellings: Mapping[Any, str]) -> dict[str, Any]:
    """An underscore stands for a space within a spelling."""
    return {
        word.replace("_", " "): meaning
        for meaning, words in spellings.items()
        for word in words.split()
    }


UNITS = _meanings(
    {
        "mm": "mm mms millimetre millimetres millimeter millimeters milimetros",
        "cm": "cm cms centimetre centimetres centimeter centimeters centimetros",
        "m": "m metre metres meter meters",
        "in": "in ins inch inches",
        "mg": "mg milligram milligrams",
        "g": "g gm gms gr gram grams gramme grammes gramos gramas",
        "kg": "kg kgs kilo kilos kilogram kilograms kilogramme kilogrammes",
        "t": "t mt tonne tonnes toneladas",
        "tons": "ton tons",  # Metric, short or long: the header does not say.
        "lb": "lb lbs pound pounds",
        "oz": "oz ounce ounces",
        "years": "y yr yrs year years anos ans annees tahun thn",
        "months": "mo mon mos mth mths month months monthly meses mois bulan bln",
        "quarters": "quarters trimestres",
        "weeks": "wk wks weeks semanas semaines minggu",
        "days": "d day days dias j jours hari",
        "hours": "h hr hrs hour hours horas heures jam",
        "fish": "n no nos number numbers fish count ekor",
    }
)

_TYPE = "(fork|total|standard|body|fish|precaudal|tot|std|fl|tl|sl)"
_EFFORT = "(angler|boat|man|rod|hook|line|fishing|sea)?(hours|hrs|days)(fished)?|hooks|trips"
# Each is matched against the header in small letters, without its unit, spaces or punctuation.
NAMES = {
    "length": f"{_TYPE}?(length|len|lgth|lngt|lt)s?{_TYPE}?|fl|tl|sl|pcl|lf|l|size",
    "age": "(fish|otolith|final|estimated|est)?ages?(class|group)?",
    "mass": "(total|whole|body|fish|wet|round|live)?(mass|weight|wt|wgt|wght)s?|w|tw|bw",
    "mature": "(is)?mature|(sexual)?(maturity|mat)(stage|status|state|code)?",
    "sex": "sex(code)?|gender",
    "year": "(sample|sampling|capture|catch|fishing|calendar|survey)?(years?|yr)|yyyy",
    "month": "months?|mon|mes|mois|bulan",
    "date": "(sample|sampling|capture|catch|trip|landing|fishing|survey|collection)?date(time)?"
    "|date(of)?(capture|captured|caught|sampled|landed|collected)",
    "species": "(fish)?(species|spp|sp)(name|code)?|(common|scientific)name|taxon",
    "catch": "(total|annual)?(catch|catches|landings?|yield|harvest)(weight|wt|mass)?"
    "|(number|no|fish|weight|mass)(caught|landed)|landed(weight|mass)",
    "effort": f"(total|fishing|annual)?effort|{_EFFORT}",
    "cpue": "(mean|nominal|standardi[sz]ed)?(cpue|lpue|catchrate|catchperunit(of)?effort)",
    "trip": "(trip|outing)(id|no|number|code)?",
    "boat": "(boat|vessel)(id|no|number|name|code)?",
    "area": "(fishing)?(area|zone|region|ground|locality|location|site)(id|name|code)?",
    "target": "target(ed|ted)?(species)?",
    "possible_target": "(possible|potential)target(s|species)?",
    "number": "(catch|catches)(atage)?(n|numbers?)?|n|no|numbers?(caught|atage)?|count|canum"
    "|freq|frequency|data|value",
    "count": "(total|raised|length)?(counts?|freq|frequency|frequencies)|(catch|total)(n|nos?|nums?"
    "|numbers?)|(hl|ca)?(n|nb|nos?|num|numbers?|count)(of)?(fish|ind|individuals|caught|measured"
    "|sampled|at(length|len|lngt|age))|canum|individuals|qty|quantity|frecuencias?|frequencias?"
    "|frequences?|frekuensi|effectifs?|cantidad|quantidade|jumlah(ikan|individu)?"
    "|(n|no|nb|num|numero|nombre)(de|d)?(individuos|individus|ejemplares|peces|peixes|poissons)"
    "|individuos|ejemplares",
    "id": "(fish|specimen|individual|animal|otolith|tag|ind)(id|no|num|number|code)|id|specimen"
    "|individual|(id|no|numero|codigo|code|kode)(de|do|du)?(pez|peixe|poisson|ikan|ejemplar"
    "|individuo|individu|fish)|ejemplar|individuo|individu",
    "stock": "(fish)?(stocks?|population|pop|surveys?|managementunit|assessment|assess)(id|name"
    "|code|key|label|long|keylabel)?|poblacion|populacao|populasi|stok|estoque|campana|campagne"
    "|survei|genus|sciname|latinname|.*(species|especie|espece|spesies).*",
    "place": "(landing)?(site|port|harbou?r|beach|station|village|district|province|country|state"
    "|island|reef|puerto|porto|pelabuhan)(id|name|code)?",
    "annulus": "(annulus|ring|increment|band)(no|number|id)?",
    "series": "(series|serie|fleet|gear|metier|fishery|sector|method|survey|source)(id|name"
    "|code|type)?|index(id|name|code|type)|flota|frota|flottille|flotte|armada|arte(depesca)?|engin(depeche)?|alattangkap",
    "se": "(cpue|index|log|ln)?(se|cv|sd|stderr|stdev|standarderror|error)(log|ln|cpue|index)?",
}

_WHICH = (
    "(total|totale|furcal|horquilla|dehorquilla|estandar|standard|standar|padrao|fourche"
    "|alafourche|cagak|baku|ikan|tubuh|lt|lf|tl|fl|sl)"
)
_CLASS = "(class|classes|bin|group|interval|midpoint|mids?|lower|upper|limit|min|max|bound|from)"
_PART = (
    "(oto|otol|otolith|scale|spine|rings?|read|monthly|final|best|agreed|consensus|decimal|dec"
    "|frac|bio)"
)
_OF = "(de|da|du|d|la)*"
# These are tried, in order, only if no column has one of the names above.
FURTHER = {
    "length": [
        f"{_WHICH}?((clases?|classes?|marca|kelas){_OF})?(tallas?|longitud|largo|comprimento|comp"
        f"|tamanho|tamano|longueurs?|tailles?|panjang|ukuran){_WHICH}?|lh|ls|ct|ml|lfork|ltot"
        f"|{_CLASS}*{_TYPE}?(length|len|lngt|size|fl|tl|sl|l)s?{_CLASS}*"
        "|mid(point)?s?|lower(limit)?|bin|marcadeclase|nilaitengah",
        "upper(limit)?|(mean|average)(length|len)|(length|len)(at)?(capture|cap)",
    ],
    "age": [
        f"{_PART}ages?|age{_PART}|age(at)?(capture|cap)|(grupo|clase|classe)?{_OF}(edad|idade|age)"
        "|(kelompok)?(umur|usia)",
        "(annuli|rings|annulus|ring|band)count|annuli|rings",
    ],
    "mass": [
        "(peso|poids|masse|massa|masa|berat|bobot)(total|entero|frais|vivo|ikan|tubuh)?|indwgt"
    ],
    "mature": [
        "(gonad)?stage",
        f"((estadio|estado|estagio|stade|fase){_OF})?(madurez|maturidade|maturacao|maturite)"
        "(sexual|sexuelle|gonadal)?|estadio|estagio|stade|maduro|maturo|tkg"
        "|(tingkat)?kematangan(gonad)?",
    ],
    "sex": ["sexo|sexe|(jenis)?kelamin|jk|seks"],
    "year": [
        "anos?|anio|annees?|an|tahun|thn|(fishing|financial|fiscal|quota)?(seasons?|year)|fy"
        "|temporada|saison|safra|musim|time[ci]"
    ],
    "date": [
        f"(fecha|tanggal|tgl)({_OF}(captura|muestreo|sampling))?|data{_OF}(captura|coleta"
        f"|amostragem)|date{_OF}(capture|peche)"
    ],
    "species": [
        "especies?|especes?|(nama)?spesies|(jenis|nama)ikan|nombrecomun|nomecomum|svspp|speccode"
        "|(valid)?aphia(id)?|itis|tsn|(fao|asfis|species)(alpha3)?(code)?"
    ],
    "id": ["fish|tag|otolith|(sample|muestra|amostra|echantillon)(id|no|number|code)?"],
    "catch": [
        "(total|green|live)?(weight|mass|wt|kg|numbers?|count)(offish)?|peso|poids|berat",
        "(capturas?|captures?|prises?|desembarques?|desembarcos?|debarquements?|produksi"
        "|(hasil)?tangkapan)(total|totale|totales|totais)?|land|landed|ct|tcbest|obsc|tonnes|tons|removals",
    ],
    "effort": [
        f"(esfuerzo|esforco|effort)({_OF}(pesca|peche))?|upaya(penangkapan)?|eff|timefished"
        f"|fishingtime|(fishing)?duration|duree|duracion|duracao"
        f"|(nombre|numero)de(marees|sorties|viajes)"
        f"|(dias|jours|horas|heures)({_OF}(pesca|peche|mar|mer))?|viajes"
        "|viagens|sorties|marees|anzuelos|anzois|hamecons|harimelaut|jumlahtrip"
        "|(days|hours)(at)?sea|(soak|trip|tow)(time|duration)|kwdays|vessels|boats|fishers|hauls"
        "|sets|tows|(trap|pot|net)(nights|days|lifts|hauls|sets)|(fisher|vessel|person)(days|hours)"
        "|(no|number|n)(of)?(trips|hooks|days|sets|boats|vessels|fishers|hauls|tows|traps|lines)"
    ],
    "cpue": [
        f"(abundance|biomass|survey)?index|(indice|indeks)({_OF}(abundancia|abondance))?|bt|pue|obsi"
    ],
    "trip": ["logbook(id|no|number)|viaje|viagem|sortie|maree|marea"],
    "boat": ["licen[cs]e(id|no|number)?|barco|embarcacion|embarcacao|bateau|navire|(nama)?kapal"],
    "area": ["zona|lokasi|lugar|local|lieu|daerah"],
}
# A word that shows what a series holds, when the rest of its header says whose it is.
QUANTITIES = _meanings(
    {
        "se": "se cv sd stderr stdev error err",
        "cpue": "cpue lpue pue index indices idx indice indeks",
        "effort": "effort esfuerzo esforco upaya",
        "catch": "catch catches landings landing captura capturas capture captures prises "
        "desembarque desembarques debarquements tangkapan produksi",
    }
)
# A word that shows that a column is about a series, and is not itself one.
ABOUT = set(
    _meanings(
        {
            None: "lower upper low high lo hi lwr upr lcl ucl lci uci ci min max limit quota tac "
            "price value share percent pct log ln pred predicted fitted residual var variance n "
            "records samples cumulative ssb rec recruits recruitment fmort fbar month quarter week "
            "season seas lat lon depth temp temperature sst id code factor power msy fmsy bmsy nao "
            "soi enso pdo amo oni upwelling climate environmental rainfall condition gonad"
        }
    )
)
# A word that shows that an unnamed column of masses is no fleet's catch.
NO_FLEET = {"biomass", "biomasa", "biomasse", "export", "exports", "import", "imports", "discards"}
# A word that shows that catches are one reckoning of the whole, and not a fleet's part of it.
RECKONINGS = {"reported", "estimated", "nominal", "official", "reconstructed", "raised", "adjusted"}
# Words in the names of fishes, which show that columns side by side are species and not fleets.
FISHES = re.compile(
    r"\b(cod|hake|haddock|whiting|kob|snoek|elf|tunas?|snappers?|groupers?|emperors?|breams?|bass"
    r"|mackerels?|sardines?|anchovy|herring|yellowtail|yellowfin|skipjack|bigeye|albacore|sharks?"
    r"|sole|plaice|mullet|trevally|roman|geelbek|steenbras|merluza|jurel|pargo|mero|corvina|atun"
    r"|atum|garoupa|pescada|merlu|thon|merou|dorade|kakap|kerapu|tongkol|cakalang|(?!all|sh)\w+fish)\b"
)

MONTHS = {
    name[:letters]: month
    for names in (
        "january february march april may june july august september october november december",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
        "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
        "januari februari maret april mei juni juli agustus september oktober november desember",
    )
    for month, name in enumerate(names.split(), 1)
    for letters in (3, 4, 10)
    if name[:letters] != "jui"
}

NOT_KNOWN = _meanings(
    {
        None: "u undetermined indeterminate indet ind indiscernible undifferentiated unidentified "
        "unclear unsure uncertain not_determined not_observed not_examined not_checked not_known "
        "not_assessed not_identified not_sexed not_staged unexamined unstaged unable_to_determine "
        "indeterminado indeterminada indefinido no_determinado desconocido sin_determinar "
        "nao_determinado nao_identificado desconhecido ni indetermine indeterminee inconnu "
        "non_determine tidak_diketahui tidak_teridentifikasi"
    }
)
SEXES = NOT_KNOWN | _meanings(
    {
        "female": "f fem female females ♀ hembra hembras femea femeas femelle femelles betina b",
        "male": "m male males ♂ macho machos jantan",
        None: "i j x imm immature juv juvenile juvenil unsexed inmaduro imaturo hermaphrodite "
        "hermafrodita transitional intersex",
    }
)
MATURITY = dict.fromkeys(NOT_KNOWN, float("nan")) | _meanings(
    {
        1.0: "y yes t true m mat mature adult ripe running spawning spent gravid si sim oui ya "
        "maduro madura maturo matura adulto adulta desovado desovada mur mure adulte matang "
        "matang_gonad dewasa",
        0.0: "n no f false i im imm immature j juv juvenile virgin nao non tidak inmaduro "
        "inmadura imaturo imatura juvenil virginal virgem belum_matang tidak_matang "
        "belum_matang_gonad not_mature",
    }
)
