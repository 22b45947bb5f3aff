"""The parts of a set's report, in order."""

from auditor.study.kinds import AZEOTROPE, CLOUD, EXCESS_ENTHALPY, GAMMA_INF, LLE, SLE, VLE, Kind
from reports.azeotrope.record import AZEOTROPE_TOPIC
from reports.cloud.record import CLOUD_TOPIC
from reports.excess_enthalpy.record import EXCESS_ENTHALPY_TOPIC
from reports.figures.binary import binary_figures
from reports.figures.temperature import temperature_figures
from reports.gamma_inf.record import GAMMA_INF_TOPIC
from reports.literature.boiling import BOILING_TOPIC
from reports.literature.record import LITERATURE_TOPIC
from reports.lle.record import LLE_TOPIC
from reports.sle.record import SLE_TOPIC
from reports.tables import binary_table, critical_point_table, deviation_table
from reports.topic import Source, Topic
from reports.vle.record import VLE_TOPIC

TOPIC_OF_KIND: dict[Kind, Topic] = {
    LLE: LLE_TOPIC,
    CLOUD: CLOUD_TOPIC,
    SLE: SLE_TOPIC,
    VLE: VLE_TOPIC,
    AZEOTROPE: AZEOTROPE_TOPIC,
    GAMMA_INF: GAMMA_INF_TOPIC,
    EXCESS_ENTHALPY: EXCESS_ENTHALPY_TOPIC,
}

BINARY_TOPIC = Topic("Binary subsystems", (binary_figures, temperature_figures), (binary_table, critical_point_table))
TOPICS = (BOILING_TOPIC, BINARY_TOPIC, *TOPIC_OF_KIND.values(), LITERATURE_TOPIC)
DATA_TABLES: tuple[Source, ...] = (deviation_table, *(source for topic in TOPICS for source in topic.data))
